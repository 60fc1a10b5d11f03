/** A part of the line, to scale along it, with pan and zoom. */

import { useRef } from "preact/hooks";
import { grouped } from "../format";
import { t } from "../language";
import { Canvas } from "../shell/Canvas";
import type { Size } from "../shell/useSize";
import { chart, FEW_LANES, places } from "./chart";
import { Ghosts } from "./Ghosts";
import { lensOn } from "./lens";
import { PointsMarks } from "./PointsMarks";
import { Balises, namedBeneath, Stations, Tracks } from "./Trackside";
import { TrainMarks } from "./TrainMarks";
import { pan, viewport, zoom } from "./viewport";

const [ABOVE, BELOW] = [72, 74];
const WIDEST_LANE = 52;
const DRAG_FROM_PX = 4;
const KEYS: Record<string, () => void> = {
  ArrowLeft: () => pan(-0.2),
  ArrowRight: () => pan(0.2),
  "+": () => zoom(1.4),
  "=": () => zoom(1.4),
  "-": () => zoom(1 / 1.4),
};

export function Schematic() {
  const drag = useRef<{ x: number; began: boolean } | null>(null);
  const boxOf = (event: Event) => event.currentTarget as HTMLElement;

  function onPointerMove(event: PointerEvent) {
    if (!drag.current || event.buttons !== 1) return;
    const moved = event.clientX - drag.current.x;
    if (!drag.current.began && Math.abs(moved) < DRAG_FROM_PX) return;
    // Capturing also keeps the end of a drag from counting as a click on a device.
    boxOf(event).setPointerCapture(event.pointerId);
    drag.current = { x: event.clientX, began: true };
    pan(-moved / boxOf(event).clientWidth);
  }

  function onWheel(event: WheelEvent) {
    event.preventDefault();
    const { left, width } = boxOf(event).getBoundingClientRect();
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) pan(event.deltaX / width);
    else zoom(Math.exp(-event.deltaY / 500), (event.clientX - left) / width);
  }

  return (
    <div
      class="pannable"
      role="application"
      aria-label={t("Schematic. Arrow keys pan; plus and minus zoom.")}
      tabindex={0}
      onPointerDown={(event) => {
        drag.current = { x: event.clientX, began: false };
      }}
      onPointerMove={onPointerMove}
      onWheel={onWheel}
      onKeyDown={(event) => !event.ctrlKey && !event.metaKey && KEYS[event.key]?.()}
    >
      <Canvas label={t("Tracks, points and trains")}>{(size) => <Drawing {...size} />}</Canvas>
    </div>
  );
}

/** A depot at one end of a long line does not squeeze all the rest of it. */
function lanesInSight(from_m: number, span_m: number): readonly [number, number] {
  const { lanes, tracks } = places.value;
  if (lanes[1] - lanes[0] <= FEW_LANES) return lanes;
  const lens = lensOn(chart.value, from_m, span_m, 1, (lane) => lane);
  const seen = tracks.flatMap(({ shape }) => lens.points(shape).map(([, lane]) => lane));
  return seen.length ? [Math.min(...seen), Math.max(...seen)] : lanes;
}

function Drawing({ width, height }: Size) {
  const { from_m, span_m } = viewport.value;
  const [top, bottom] = lanesInSight(from_m, span_m);
  const hasNamesBeneath = [...namedBeneath.value].some(({ lane }) => lane === bottom);
  const below = BELOW + (hasNamesBeneath ? 18 : 0);
  const pitch = Math.min(WIDEST_LANE, (height - ABOVE - below) / (bottom - top || 1));
  const y = (lane: number) => (ABOVE + height - below) / 2 + (lane - (top + bottom) / 2) * pitch;
  const lens = lensOn(chart.value, from_m, span_m, width, y);
  const rule_m = [10, 20, 50, 100, 200, 500, 1000].find((m) => m * lens.perM > 50) ?? 2000;
  return (
    <>
      <Tracks lens={lens} />
      <Stations lens={lens} nameY={y(top) - 50} />
      <Balises lens={lens} />
      <PointsMarks lens={lens} labelY={y(bottom) + (hasNamesBeneath ? 70 : 52)} width={width} />
      <TrainMarks lens={lens} beneath={<Ghosts lens={lens} />} />
      <path class="rule" d={`M${width - 2} ${height - 9}v6h${-rule_m * lens.perM}v-6`} />
      <text class="tiny middle" x={width - 2 - (rule_m * lens.perM) / 2} y={height - 8} data-scale>
        {grouped(rule_m)} m
      </text>
    </>
  );
}
