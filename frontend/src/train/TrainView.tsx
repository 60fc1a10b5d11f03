import { useSignal } from "@preact/signals";
import { clock, grouped, kmh, metres } from "../format";
import { Facts, Panel, Segments } from "../shell/Panel";
import { trainId } from "../state/focus";
import { frame } from "../state/run";
import { useTrace } from "../state/trace";
import type { TrainState } from "../types";
import { ErrorChart, SpeedChart } from "./DistanceCharts";
import { journeyOf } from "./journey";
import { LinkPanel } from "./LinkPanel";
import { TimingPanel } from "./TimingChart";
import { TrainFacts } from "./TrainFacts";

const SPANS = { 60: "60 m", 400: "400 m", 2000: "2 km", 5000: "5 km" };

export function TrainView() {
  return trainId.value ? <Charts id={trainId.value} /> : <div class="empty">No train is on the line.</div>;
}

function Charts({ id }: { id: string }) {
  const span = useSignal("2000");
  const samples = useTrace(id);
  const [journey, last] = [journeyOf(samples, Number(span.value)), samples.at(-1)];
  const spans = <Segments<string> choices={SPANS} chosen={span.value} onChoose={(next) => (span.value = next)} />;
  const asLast = last && !frame.value?.trains?.[id] && <span>as it left, at {clock(last.t_s)}</span>;
  return (
    <div class="view train-view">
      <Panel title="Speed against distance" area="speed" aside={spans}>
        <SpeedChart journey={journey} />
      </Panel>
      <TrainFacts id={id} />
      <Panel title="Position error" area="error" aside={<span>true position less the estimate</span>}>
        <ErrorChart journey={journey} />
      </Panel>
      <Panel title="Odometer" area="odometer" aside={asLast}>
        {last && <Odometer train={last.train} />}
      </Panel>
      <TimingPanel area="timing" samples={samples} />
      <LinkPanel sample={last} />
    </div>
  );
}

function Odometer({ train: { odometer } }: { train: TrainState }) {
  const { valid, error_mm, low_mm, high_mm, skidding, isolated, curve_radius_m } = odometer;
  return (
    <Facts
      rows={[
        ["Position", valid ? "Valid" : <mark>▲ Invalid</mark>],
        ["Error", metres(-error_mm)],
        ["Interval", `${metres(low_mm - error_mm)} to +${metres(high_mm - error_mm)}`],
        [
          "Measured speed",
          skidding ? <mark>▲ Slip or slide, {kmh(odometer.speed_mps)}</mark> : kmh(odometer.speed_mps),
        ],
        ["Tachometers", isolated.length ? <mark>▲ {isolated.join(", ")} isolated</mark> : "Both in use"],
        ["Curve radius", curve_radius_m ? `${grouped(curve_radius_m)} m` : "Straight"],
      ]}
    />
  );
}
