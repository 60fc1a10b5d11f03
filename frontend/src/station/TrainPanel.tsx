import { bothNames, distance } from "../format";
import { type Fact, Facts, Panel } from "../shell/Panel";
import { nearTrain } from "../state/focus";
import { driving, OrdersButton, speed, stage } from "../train/facts";
import type { ManualTrain, TrainState } from "../types";

export function TrainPanel() {
  const near = nearTrain.value;
  if (!near) {
    return (
      <Panel title="Train" area="train">
        <p class="note">No train is near this platform.</p>
      </Panel>
    );
  }
  const { id, state, car, error_mm } = near;
  const open = [...state.doors.left.open_percent, ...state.doors.right.open_percent].filter(Boolean).length;
  return (
    <Panel title={`Train ${id}`} area="train" aside={<OrdersButton target={id} />}>
      <Facts
        rows={[
          ["Stock", `${bothNames(car)}, ${driving(state)}`],
          stage(state),
          speed(state),
          ["From the mark", distance(error_mm)],
          ["Doors", open ? `${open} open` : "Closed"],
          ...doorProof(state),
        ]}
      />
    </Panel>
  );
}

function doorProof(train: TrainState): Fact[] {
  if (train.driving === "manual") {
    return [
      ["Platform radio", radio(train)],
      ["Bypass", train.relays.DIRM ? <mark>▲ DIRM on</mark> : "Off"],
    ];
  }
  return [
    ["PSC", train.signals.includes("PSC") ? "High" : train.psc_tries ? `Low, try ${train.psc_tries}` : "Low"],
    ["Bypass", train.bypassed ? <mark>▲ On</mark> : "Off"],
  ];
}

function radio({ platform, psds_closed }: ManualTrain): string {
  if (psds_closed === null) return platform ? "Silent" : "Out of reach";
  return psds_closed ? "All PSDs closed" : "A PSD is open";
}
