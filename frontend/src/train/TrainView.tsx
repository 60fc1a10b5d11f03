import { useSignal } from "@preact/signals";
import { clock, grouped, kmh, metres, words } from "../format";
import { t } from "../language";
import { CarLoads } from "../people/CarLoads";
import { Facts, Panel, Segments } from "../shell/Panel";
import { trainId } from "../state/focus";
import { frame, hasDemand } from "../state/run";
import { useTrace } from "../state/trace";
import type { TrainState } from "../types";
import { ErrorChart, SpeedChart } from "./DistanceCharts";
import { journeyOf } from "./journey";
import { LinkPanel } from "./LinkPanel";
import { TimingPanel } from "./TimingChart";
import { TrainFacts } from "./TrainFacts";

const SPANS = { 60: "60 m", 400: "400 m", 2000: "2 km", 5000: "5 km" };

export function TrainView() {
  return trainId.value ? <Charts id={trainId.value} /> : <div class="empty">{t("No train is on the line.")}</div>;
}

function Charts({ id }: { id: string }) {
  const span = useSignal("2000");
  const samples = useTrace(id);
  const [journey, last] = [journeyOf(samples, Number(span.value)), samples.at(-1)];
  const spans = <Segments<string> choices={SPANS} chosen={span.value} onChoose={(next) => (span.value = next)} />;
  const asLast = last && !frame.value?.trains?.[id] && (
    <span>{t("as it left, at {time}", { time: clock(last.t_s) })}</span>
  );
  return (
    <div class={`view train-view ${hasDemand.value ? "with-people" : ""}`}>
      <Panel title={t("Speed against distance")} area="speed" aside={spans}>
        <SpeedChart journey={journey} />
      </Panel>
      <TrainFacts id={id} />
      <Panel title={t("Position error")} area="error" aside={<span>{t("true position less the estimate")}</span>}>
        <ErrorChart journey={journey} />
      </Panel>
      <Panel title={t("Odometer")} area="odometer" aside={asLast}>
        {last && <Odometer train={last.train} />}
      </Panel>
      <TimingPanel area="timing" samples={samples} />
      <LinkPanel sample={last} />
      {hasDemand.value && <CarLoads train={last?.train} />}
    </div>
  );
}

function Odometer({ train: { odometer } }: { train: TrainState }) {
  const { valid, error_mm, low_mm, high_mm, skidding, isolated, curve_radius_m } = odometer;
  return (
    <Facts
      rows={[
        [t("Position"), valid ? t("Valid") : <mark>▲ {t("Invalid")}</mark>],
        [t("Error"), metres(-error_mm)],
        [t("Interval"), `${metres(low_mm - error_mm)} … +${metres(high_mm - error_mm)}`],
        [
          t("Measured speed"),
          skidding ? (
            <mark>
              ▲ {t("Slip or slide")}, {kmh(odometer.speed_mps)}
            </mark>
          ) : (
            kmh(odometer.speed_mps)
          ),
        ],
        [
          t("Tachometers"),
          isolated.length ? (
            <mark>
              ▲ {isolated.map(words).join(", ")} {t("isolated")}
            </mark>
          ) : (
            t("Both in use")
          ),
        ],
        [t("Curve radius"), curve_radius_m ? `${grouped(curve_radius_m)} m` : t("Straight")],
      ]}
    />
  );
}
