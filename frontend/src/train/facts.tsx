/** What the panels say about a train. */

import { bothNames, kmh, late, metres, words } from "../format";
import { say, t } from "../language";
import { loadFacts } from "../people/load";
import { openMenu } from "../shell/Device";
import type { Fact } from "../shell/Panel";
import { stationOf } from "../state/focus";
import { choose } from "../state/route";
import { frame, layout, shownS } from "../state/run";
import { steady } from "../state/steady";
import type { LastReport, TrainState } from "../types";

const STAGES: Record<string, string> = {
  running: t("Running"),
  reading_board: t("Reading the board"),
  awaiting_psc: t("Waiting for PSC"),
  correcting: t("Correcting the stop"),
  held: `▲ ${t("Held: the board is not good")}`,
  no_psc: `▲ ${t("No PSC")}`,
  opening: t("Opening the doors"),
  dwell: t("Dwelling"),
  closing: t("Closing the doors"),
  watching_lamp: t("Waiting for the door lamp"),
  ready: t("Ready to leave"),
  leaving: t("Leaving"),
};

export function driving(train: TrainState): string {
  if (train.controls) return `${words(train.driving)}, ${t("taken over")}`;
  return words(train.driving) + (train.driving === "driverless" && train.by_hand ? `, ${t("by hand")}` : "");
}

export function reportAge({ t_s }: LastReport): string {
  const age_s = Math.max(0, Math.floor(shownS.value - t_s));
  if (age_s < 60) return t("{s} s ago", { s: age_s });
  return t("{min} min {s} s ago", { min: Math.floor(age_s / 60), s: age_s % 60 });
}

/** None on a healthy line. */
export function exceptions({ restricted, last_report }: TrainState): Fact[] {
  const facts: Fact[] = [];
  if (restricted) facts.push([t("Mode"), <mark key="mode">▲ {t("restricted manual")}</mark>]);
  if (last_report) {
    const age = reportAge(last_report);
    const text = last_report.parted ? t("{age}; has moved", { age }) : age;
    facts.push([t("Last report"), <mark key="report">▲ {text}</mark>]);
  }
  return facts;
}

export const stage = (train: TrainState): [string, string] => [t("Stage"), STAGES[train.stage] ?? words(train.stage)];

export const speed = ({ emergency_brake, speed_mps }: TrainState): Fact => [
  t("Speed"),
  emergency_brake ? (
    <mark>
      ▲ {t("Emergency brake")}, {kmh(speed_mps)}
    </mark>
  ) : (
    kmh(speed_mps)
  ),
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
    ...exceptions(train),
    [
      t("Service"),
      `${train.trip ? `${t("trip {number}", { number: train.trip })}, ` : ""}${train.service}, ${train.car_type}, ${driving(train)}`,
    ],
    [t("Next stop"), next ? bothNames(next) : t("None")],
    speed(train),
    ...loadFacts(train),
    [t("Delay"), late(train.late_s ?? 0)],
    [
      t("Authority"),
      ahead_mm === null || ahead_mm < 0 ? t("None") : t("{distance} ahead", { distance: metres(ahead_mm) }),
    ],
    [t("Braking distance"), metres(braking_mm)],
    train.waits_for ? [t("Waits for"), say(train.waits_for)] : stage(train),
  ];
}

export function OrdersButton({ target }: { target: string }) {
  return (
    <button type="button" onClick={() => openMenu(target)}>
      {t("Orders and faults")}
    </button>
  );
}

export const trainIds = steady(() =>
  Object.keys(frame.value?.trains ?? {}).sort(new Intl.Collator("en", { numeric: true }).compare),
);

export function TrainChoice({ id }: { id: string }) {
  const ids = [...new Set([...trainIds.value, id])];
  return (
    <select
      aria-label={t("Train")}
      value={id}
      onChange={(event) => choose({ train: event.currentTarget.value, device: null })}
    >
      {ids.map((each) => (
        <option key={each} value={each}>
          {each}
        </option>
      ))}
    </select>
  );
}
