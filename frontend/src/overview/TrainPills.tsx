import { PriorityMark } from "../alarms/looks";
import { clamp, clipped, late, letters } from "../format";
import { t } from "../language";
import { alongWay, chart } from "../line/chart";
import { spread } from "../line/lens";
import { CHIP, type Load, LoadChip, loadInWords, loadOf } from "../people/load";
import { isPlaying } from "../replay/player";
import { Device } from "../shell/Device";
import { alarmOn } from "../state/alarms";
import { addressWith, go } from "../state/route";
import { frame, layout } from "../state/run";
import type { TrainState } from "../types";
import { cellWithin } from "./cells";
import { type Fold, folded } from "./StationStrip";

/** From this lateness on, a train is marked. */
export const LATE_S = 60;
const TIP = 7;

export const openTrain = (train: string) => go(addressWith({ view: "line", train, device: train }));

/** Of the train's middle, and whether it runs to the right. */
export function whereIs(train: TrainState): { cell: number; lane: number; forward: boolean } | undefined {
  const middle_mm = train.position_mm + (layout.value?.car_types[train.car_type]?.body_ends_mm.at(-1) ?? 0) / 2;
  const stretch = alongWay(chart.value, train.legs, middle_mm, middle_mm + 1000);
  const [from, to] = [stretch[0], stretch.at(-1)];
  return from && to && { cell: cellWithin(from), lane: from[1], forward: to[0] >= from[0] };
}

interface Placed {
  id: string;
  text: string;
  forward: boolean;
  late_s: number;
  load: Load | undefined;
  row: number;
  x: number;
  y: number;
}

export function TrainPills({ fold }: { fold: Fold }) {
  const tracks = new Map<number, Placed[]>();
  for (const [id, train] of Object.entries(frame.value?.trains ?? {})) {
    const place = whereIs(train);
    if (!place) continue;
    const [at, late_s] = [folded(fold, place.cell, place.lane), train.late_s ?? 0];
    // On a long line there is room only for a fleet train's number. Its track tells the service.
    const name = fold.rows > 1 && id.startsWith(`${train.service}-`) ? id.slice(train.service.length + 1) : id;
    const text = clipped(name, 9) + (late_s >= LATE_S ? ` +${Math.floor(late_s / 60)}′` : "");
    tracks.set(at.y, [
      ...(tracks.get(at.y) ?? []),
      { id, text, forward: place.forward, late_s, load: loadOf(train), ...at },
    ]);
  }
  // Steps of half a unit are smooth enough, and cost the browser nothing in between.
  const glides = fold.cell > 200 || isPlaying.value || (frame.value?.speed ?? 1) > 2;
  return [...tracks.values()].flatMap((queue) => {
    queue.sort((a, b) => a.x - b.x);
    const pitch = Math.max(...queue.map(({ text, load }) => 2 * halfWidth(text) + (load ? CHIP.width : 0) + TIP + 2));
    // At the end of a row it waits, whole, until it goes over to the next.
    const inset = pitch / 2 - TIP;
    const last = fold.perRow * fold.cell - inset;
    // Trains that make room for each other must not push one off the row's end.
    const xs = spread(
      queue.map(({ x }) => clamp(x, inset, last)),
      pitch,
    ).map((x, index) => Math.max(inset + index * pitch, Math.min(x, last - (queue.length - 1 - index) * pitch)));
    return queue.map((pill, index) => (
      <g
        key={`${pill.row} ${pill.id}`}
        class={glides ? "glide" : ""}
        style={{ transform: `translate(${Math.round((xs[index] ?? 0) * 2) / 2}px, ${pill.y.toFixed(1)}px)` }}
      >
        <Pill
          id={pill.id}
          text={pill.text}
          forward={pill.forward}
          late_s={pill.late_s >= LATE_S ? pill.late_s : 0}
          percent={pill.load?.percent}
          isFull={pill.load?.isFull}
        />
      </g>
    ));
  });
}

const halfWidth = (text: string) => Math.max(15, letters(text) * 3.4 + 3);

/** Its props are plain values, so that it is drawn again only when one changes. */
function Pill({
  id,
  text,
  forward,
  late_s,
  percent,
  isFull = false,
}: Omit<Placed, "row" | "x" | "y" | "load"> & Partial<Load>) {
  const load = percent === undefined ? undefined : { percent, isFull };
  // The load's chip is the pill's tail.
  const tail = load ? CHIP.width / 2 : 0;
  const [alarm, way, half] = [alarmOn.value.get(id), forward ? 1 : -1, halfWidth(text) + tail];
  return (
    <Device
      target={id}
      label={`${t("Train {name}", { name: id })}${late_s ? `, ${late(late_s)}` : ""}${load ? `, ${loadInWords(load)}` : ""}`}
      mark={[-way * (half + 4), -10]}
      onPress={openTrain}
      oneOfMany
    >
      <path
        class={`pill ${late_s ? "late" : ""}`}
        d={`M${-way * half}-8.5H${way * half}l${way * TIP} 8.5l${-way * TIP} 8.5H${-way * half}z`}
      />
      <text class={`pill-text middle ${late_s ? "late" : ""}`} x={way * (1.5 + tail)} y={4.5}>
        {text}
      </text>
      {load && <LoadChip {...load} x={-way * (half - tail)} />}
      {alarm && <PriorityMark alarm={alarm} x={way * (half + 19)} />}
    </Device>
  );
}
