import { KMH_PER_MPS } from "../format";
import { t } from "../language";
import type { TrainState } from "../types";
import type { Journey } from "./journey";
import { type Line, Plot } from "./Plot";

const SPEED_LINES: Line[] = [
  { label: t("Limit"), colour: "--equipment", width: 1.5, dash: [2, 3] },
  { label: t("ATP braking curve"), colour: "--alarm-ink", width: 1.5, dash: [8, 4] },
  { label: t("Speed"), colour: "--live", width: 2.5 },
];
const ERROR_LINES: Line[] = [
  { label: t("Interval, front"), colour: "--equipment", width: 1 },
  { label: t("rear"), colour: "--equipment", width: 1 },
  { label: t("Error"), colour: "--live", width: 2.5 },
];

const speedRange = (_: number, most: number): [number, number] => [0, Math.max(20, Math.ceil(most / 10 + 0.2) * 10)];

function errorRange(least: number, most: number): [number, number] {
  const reach =
    [0.2, 0.5, 1, 2, 3, 6, 12, 20, 30, 50].find((m) => m > Math.max(most, -least)) ?? Math.max(most, -least);
  return [-reach, reach];
}

export function SpeedChart({ journey }: { journey: Journey }) {
  const { past, ahead } = journey;
  const all = [...past.map(({ at_m, train }) => ({ at_m, ...train.atp })), ...ahead];
  const columns = [
    all.map(({ limit_mps }) => limit_mps * KMH_PER_MPS),
    all.map(({ permitted_mps }) => permitted_mps * KMH_PER_MPS),
    past.map(({ train }) => Math.abs(train.speed_mps) * KMH_PER_MPS),
  ];
  const at_m = all.map((each) => each.at_m);
  return <Plot journey={journey} lines={SPEED_LINES} unit="km/h" range={speedRange} at_m={at_m} columns={columns} />;
}

export function ErrorChart({ journey }: { journey: Journey }) {
  // A frame gives the estimate and its ends from the true position; the chart shows all from the estimate.
  const column = (end: (odometer: TrainState["odometer"]) => number) =>
    journey.past.map(({ train: { odometer } }) => (end(odometer) - odometer.error_mm) / 1000);
  const columns = [column(({ high_mm }) => high_mm), column(({ low_mm }) => low_mm), column(() => 0)];
  const at_m = journey.past.map((each) => each.at_m);
  return (
    <Plot journey={journey} lines={ERROR_LINES} unit="m" range={errorRange} at_m={at_m} columns={columns} banded />
  );
}
