import { bothNames, distance, kmh, words } from "../format";
import { openMenu } from "../shell/Device";
import { Facts, Panel } from "../shell/Panel";
import { train } from "../state/focus";
import type { TrainState } from "../types";

const STAGES: Record<string, string> = {
  running: "Driving",
  reading_board: "Reading the board",
  correcting: "Correcting the stop",
  held: "▲ Held: the board is not good",
  dwell: "Dwelling",
  closing: "Closing the doors",
  watching_lamp: "Waiting for the door lamp",
  ready: "Ready to leave",
  leaving: "Leaving",
};

export function TrainPanel() {
  const near = train.value;
  if (!near) {
    return (
      <Panel title="Train" area="train">
        <p class="note">No train is on its way to this platform.</p>
      </Panel>
    );
  }
  const { id, state, car, error_mm } = near;
  const open = [...state.doors.left.open_percent, ...state.doors.right.open_percent].filter(Boolean).length;
  const menu = (
    <button type="button" onClick={() => openMenu(id)}>
      Orders and faults
    </button>
  );
  return (
    <Panel title={`Train ${id}`} area="train" aside={menu}>
      <Facts
        rows={[
          ["Car type", bothNames(car)],
          ["Crew", STAGES[state.stage] ?? words(state.stage)],
          [
            "Speed",
            state.emergency_brake ? <mark>▲ Emergency brake, {kmh(state.speed_mps)}</mark> : kmh(state.speed_mps),
          ],
          ["From the mark", distance(error_mm)],
          ["Doors", open ? `${open} open` : "Closed"],
          ["Platform radio", radio(state)],
          ["Bypass", state.relays.DIRM ? <mark>▲ DIRM on</mark> : "Off"],
        ]}
      />
    </Panel>
  );
}

function radio({ platform, psds_closed }: TrainState): string {
  if (psds_closed === null) return platform ? "Silent" : "Out of reach";
  return psds_closed ? "All PSDs closed" : "A PSD is open";
}
