/** Trains in the schematic, each with its confidence interval, its braking distance and its authority. */

import type { ComponentChildren } from "preact";
import { clipped, kmh } from "../format";
import { say, t } from "../language";
import { LoadChip, loadInWords, loadOf } from "../people/load";
import { Device } from "../shell/Device";
import { trainId } from "../state/focus";
import { frame, layout } from "../state/run";
import { safeEnds } from "../train/facts";
import type { TrainState } from "../types";
import { alongWay, chart, isNamedBelow } from "./chart";
import { shownMm } from "./glide";
import { atEnd, type Lens, pathOf } from "./lens";
import { showTrain } from "./viewport";

// Below this scale, a train has room for its name alone.
const SPEEDS_FROM_PER_M = 0.25;
const LONGEST_TRAIN_MM = 500_000;

/** `beneath` is drawn over the authorities, and under the trains. */
export function TrainMarks({ lens, beneath }: { lens: Lens; beneath: ComponentChildren }) {
  // Each train here is drawn anew sixty times a second, so those out of sight must not be.
  const trains = Object.entries(frame.value?.trains ?? {}).filter(
    ([, { legs, position_mm }]) =>
      lens.points(alongWay(chart.value, legs, position_mm - LONGEST_TRAIN_MM, Number.POSITIVE_INFINITY)).length > 0,
  );
  return (
    <>
      {trains.map(([id, train]) => (
        <Reach key={id} id={id} train={train} lens={lens} />
      ))}
      {beneath}
      {trains.map(([id, train]) => (
        <Body key={id} id={id} train={train} lens={lens} />
      ))}
    </>
  );
}

interface Props {
  id: string;
  train: TrainState;
  lens: Lens;
}

export function bodyOf(train: TrainState, at_mm: number) {
  const car = layout.value?.car_types[train.car_type];
  return alongWay(chart.value, train.legs, at_mm + (car?.body_ends_mm.at(-1) ?? 0), at_mm + (car?.nose_mm ?? 0));
}

export const needsAttention = (train: TrainState) =>
  train.emergency_brake || !train.odometer.valid || Boolean(train.restricted);

function Reach({ id, train, lens }: Props) {
  const { authority_mm, braking_mm } = train.atp;
  const [at_mm, ends] = [shownMm(id, train), safeEnds(train)];
  const front_mm = at_mm + ends.front_mm;
  const along = (from_mm: number, to_mm: number) => lens.points(alongWay(chart.value, train.legs, from_mm, to_mm));
  const authority = authority_mm === null ? [] : along(Math.min(front_mm, authority_mm - 1000), authority_mm);
  return (
    <g class={`inert reach ${id === trainId.value ? "selected" : ""}`} data-reach={id}>
      <path class="interval" d={pathOf(along(at_mm + ends.rear_mm, front_mm))} />
      <path class="authority" d={pathOf(authority)} />
      {authority.length > 0 && <path class="authority-end" transform={atEnd(authority)} d="M-7-10H0V10H-7" />}
      <path class="braking" d={pathOf(along(front_mm, front_mm + braking_mm))} />
    </g>
  );
}

function Body({ id, train, lens }: Props) {
  const shape = bodyOf(train, shownMm(id, train));
  const body = lens.points(shape);
  const [tail, nose] = [body[0], body.at(-1)];
  if (!tail || !nose) return null;
  const x = (tail[0] + nose[0]) / 2;
  const isBelow = isNamedBelow(shape[0] ?? [0, 0]);
  const y = isBelow ? Math.max(tail[1], nose[1]) + 30 : Math.min(tail[1], nose[1]) - 19;
  const load = loadOf(train);
  const alert = needsAttention(train);
  const state = train.speed_mps ? kmh(train.speed_mps) : train.waits_for ? t("waits") : t("stands");
  return (
    <Device
      target={id}
      label={`${t("Train {name}", { name: id })}: ${train.waits_for ? say(`Waits for ${train.waits_for}`) : state}${load ? `, ${loadInWords(load)}` : ""}`}
      mark={[tail[0], tail[1]]}
      onPress={showTrain}
    >
      <g class={`train-mark ${alert ? "alert" : ""} ${id === trainId.value ? "selected" : ""}`}>
        <path class="body" d={pathOf(body)} />
        <path class="nose" transform={atEnd(body)} d="M-8-5l6 5-6 5" />
      </g>
      {load && <LoadChip {...load} x={x} y={(tail[1] + nose[1]) / 2} />}
      <text class={`small middle halo ${alert ? "alarm-text" : ""}`} x={x} y={y}>
        <tspan font-weight={600}>{`${alert ? "▲ " : ""}${clipped(id, 14)}`}</tspan>
        {lens.perM > SPEEDS_FROM_PER_M && ` ${state}`}
      </text>
      {train.restricted && (
        <text class="small middle halo alarm-text" x={x} y={y + (isBelow ? 16 : -16)}>
          {t("restricted manual")}
        </text>
      )}
    </Device>
  );
}
