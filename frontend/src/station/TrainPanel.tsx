import { distance, nameOf } from "../format";
import { say, t } from "../language";
import { loadFacts } from "../people/load";
import { type Fact, Facts, Panel } from "../shell/Panel";
import { nearTrain } from "../state/focus";
import { driving, exceptions, OrdersButton, speed, stage } from "../train/facts";
import type { ManualTrain, TrainState } from "../types";

export function TrainPanel() {
  const near = nearTrain.value;
  if (!near) {
    return (
      <Panel title={t("Train")} area="train">
        <p class="note">{t("No train is near this platform.")}</p>
      </Panel>
    );
  }
  const { id, state, car, error_mm } = near;
  const open = [...state.doors.left.open_percent, ...state.doors.right.open_percent].filter(Boolean).length;
  return (
    <Panel title={t("Train {name}", { name: id })} area="train" aside={<OrdersButton target={id} />}>
      <Facts
        rows={[
          ...exceptions(state),
          [t("Stock"), `${nameOf(car)}, ${driving(state)}`],
          ["leaving", "dwell"].includes(state.stage) && state.waits_for
            ? [t("Waits for"), say(state.waits_for)]
            : stage(state),
          speed(state),
          ...loadFacts(state),
          [t("From the mark"), distance(error_mm)],
          [t("Doors"), open ? t("{n} open", { n: open }) : t("Closed")],
          ...doorProof(state),
        ]}
      />
    </Panel>
  );
}

function doorProof(train: TrainState): Fact[] {
  if (train.driving === "manual") {
    return [
      [t("Platform radio"), radio(train)],
      [t("Bypass"), train.relays.DIRM ? <mark>▲ {t("DIRM on")}</mark> : t("Off")],
    ];
  }
  return [
    [
      "PSC",
      train.signals.includes("PSC")
        ? t("Proved")
        : train.psc_tries
          ? t("Not proved, try {n}", { n: train.psc_tries })
          : t("Not proved"),
    ],
    [t("Bypass"), train.bypassed ? <mark>▲ {t("On")}</mark> : t("Off")],
  ];
}

function radio({ platform, psds_closed }: ManualTrain): string {
  if (psds_closed === null) return platform ? t("Silent") : t("Out of reach");
  return psds_closed ? t("All PSDs closed") : t("A PSD is open");
}
