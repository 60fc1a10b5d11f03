/** What the panels say about a train. */

import { bothNames, kmh, metres, words } from "../format";
import { openMenu } from "../shell/Device";
import type { Fact } from "../shell/Panel";
import { stationOf } from "../state/focus";
import { choose } from "../state/route";
import { frame, layout } from "../state/run";
import type { TrainState } from "../types";

const STAGES: Record<string, string> = {
  running: "Running",
  reading_board: "Reading the board",
  awaiting_psc: "Waiting for PSC",
  correcting: "Correcting the stop",
  held: "▲ Held: the board is not good",
  no_psc: "▲ No PSC",
  opening: "Opening the doors",
  dwell: "Dwelling",
  closing: "Closing the doors",
  watching_lamp: "Waiting for the door lamp",
  ready: "Ready to leave",
  leaving: "Leaving",
};

export function driving(train: TrainState): string {
  if (train.driving === "manual") return "manual";
  return train.by_hand ? "driverless, by hand" : "driverless";
}

export const stage = (train: TrainState): Fact => ["Stage", STAGES[train.stage] ?? words(train.stage)];

export const speed = ({ emergency_brake, speed_mps }: TrainState): Fact => [
  "Speed",
  emergency_brake ? <mark>▲ Emergency brake, {kmh(speed_mps)}</mark> : kmh(speed_mps),
];

/** Forward from car 1's first door, to the safe ends of the train. */
export function safeEnds(train: TrainState): { front_mm: number; rear_mm: number } {
  const car = layout.value?.car_types[train.car_type];
  const { low_mm, high_mm } = train.odometer;
  return { front_mm: (car?.nose_mm ?? 0) + high_mm, rear_mm: (car?.body_ends_mm.at(-1) ?? 0) + low_mm };
}

export function runningFacts(train: TrainState): Fact[] {
  const { authority_mm, braking_mm } = train.atp;
  const next = stationOf(train.next_stop);
  const ahead_mm = authority_mm === null ? null : authority_mm - train.position_mm - safeEnds(train).front_mm;
  return [
    ["Service", `${train.service}, ${train.car_type}, ${driving(train)}`],
    ["Next stop", next ? bothNames(next) : "None"],
    speed(train),
    ["Authority", ahead_mm === null ? "None" : `${metres(ahead_mm)} ahead`],
    ["Braking distance", metres(braking_mm)],
    train.waits_for ? ["Waits for", train.waits_for] : stage(train),
  ];
}

export function OrdersButton({ target }: { target: string }) {
  return (
    <button type="button" onClick={() => openMenu(target)}>
      Orders and faults
    </button>
  );
}

export function TrainChoice({ id }: { id: string }) {
  const ids = [...new Set([...Object.keys(frame.value?.trains ?? {}), id])];
  return (
    <select aria-label="Train" value={id} onChange={(event) => choose({ train: event.currentTarget.value })}>
      {ids.map((each) => (
        <option key={each} value={each}>
          {each}
        </option>
      ))}
    </select>
  );
}
