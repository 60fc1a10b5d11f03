/** Points, slips and crossings in the schematic. A track has a gap where the points are not detected for it. */

import { clipped, words } from "../format";
import { t } from "../language";
import { Device } from "../shell/Device";
import { pointsSlug } from "../state/focus";
import { frame } from "../state/run";
import type { CrossingLayout, Keyed, Lie, PointsLayout, PointsState, SlipLayout } from "../types";
import { armOf, chart, places, stretchOf } from "./chart";
import { isInTrouble, titleOf } from "./keyed";
import { type Lens, type Point, pathOf, spread } from "./lens";
import { showPoints } from "./viewport";

const LIES: Lie[] = ["normal", "reverse"];
const CHIP = { width: 132, narrow: 58, height: 24, gap: 6 };
const GAP = 15;
// A slip road leaves its tracks this far from the node, unless one of them bends sooner.
const SLIP_REACH = 30;

export function PointsMarks({ lens, labelY, width }: { lens: Lens; labelY: number; width: number }) {
  const shown = places.value.keyed
    .flatMap(({ part, spot }) => lens.points([spot]).map((at) => ({ part, at })))
    .sort((a, b) => a.at[0] - b.at[0] || b.at[1] - a.at[1]);
  const chipWidth = shown.length * (CHIP.width + CHIP.gap) > width * 0.9 ? CHIP.narrow : CHIP.width;
  const pitch = chipWidth + CHIP.gap;
  const labelXs = spread(
    shown.map(({ at }) => at[0]),
    pitch,
  ).map((x, index) => Math.min(Math.max(x, (index + 0.5) * pitch), width - (shown.length - index - 0.5) * pitch));
  // Where even narrow chips have no room, the table names the points.
  const hasRoom = shown.length * pitch <= width;
  return shown.map(({ part, at }, index) => (
    <KeyedMark
      key={part.slug}
      lens={lens}
      part={part}
      at={at}
      chip={hasRoom ? { x: labelXs[index] ?? 0, y: labelY, width: chipWidth } : undefined}
    />
  ));
}

interface Props<Part> {
  lens: Lens;
  part: Part;
  at: Point;
  state?: PointsState;
}

function KeyedMark({ lens, part, at, chip }: Props<Keyed> & { chip?: { x: number; y: number; width: number } }) {
  const { slug } = part;
  const state = frame.value?.points?.[slug];
  const tone = isInTrouble(part, state) ? "suspect" : state?.holder ? "on" : "";
  const moves = part.kind !== "crossing";
  const name = moves ? `${slug} ${state?.detected?.[0]?.toUpperCase() ?? "?"}` : slug;
  const lie = moves ? `${state?.detected ? words(state.detected) : t("not detected")}, ` : "";
  const holder = state?.holder ? t("held by {name}", { name: state.holder }) : t("free");
  const shared = { lens, at, state };
  return (
    <Device
      target={slug}
      label={`${titleOf(part)}: ${lie}${holder}`}
      mark={chip ? [chip.x + chip.width / 2, chip.y - CHIP.height / 2] : at}
      onPress={showPoints}
    >
      {chip && (
        <path class="leader" d={`M${at[0]} ${at[1] + 6}V${chip.y - 30}L${chip.x} ${chip.y - CHIP.height / 2}`} />
      )}
      {part.kind === "points" && <Points {...shared} part={part} />}
      {part.kind === "slip" && <Slip {...shared} part={part} />}
      {part.kind === "crossing" && <Crossing {...shared} part={part} />}
      {chip && (
        <>
          <rect
            class={`chip ${tone} ${slug === pointsSlug.value ? "selected" : ""}`}
            x={chip.x - chip.width / 2}
            y={chip.y - CHIP.height / 2}
            width={chip.width}
            height={CHIP.height}
            rx={3}
          />
          <text class={`chip-text middle ${tone}`} x={chip.x} y={chip.y + 5}>
            {chip.width === CHIP.width ? clipped(`${name} · ${state?.holder ?? t("free")}`, 17) : clipped(name, 7)}
          </text>
        </>
      )}
    </Device>
  );
}

const areaClass = (state: PointsState | undefined) => `switching-area ${state?.holder ? "held" : ""}`;

/** So far from a node in the drawing, the way that one of its tracks leaves it. */
function outFrom(lens: Lens, node: string, at: Point, track: string, reach: number): Point {
  const [x, y] = lens.points(armOf(chart.value, node, track, 1)).at(-1) ?? at;
  const share = reach / (Math.hypot(x - at[0], y - at[1]) || 1);
  return [at[0] + (x - at[0]) * share, at[1] + (y - at[1]) * share];
}

function Points({ lens, part, at, state }: Props<PointsLayout>) {
  const arm = (track: string, reach_m: number) => lens.path(armOf(chart.value, part.node, track, reach_m));
  const unset = LIES.filter((lie) => lie !== state?.detected).map((lie) =>
    pathOf([at, outFrom(lens, part.node, at, part[`${lie}_track`], GAP)]),
  );
  const set = state?.detected ? arm(part[`${state.detected}_track`], part.leg_mm / 1000) : "";
  return (
    <>
      <path class="track-gap" d={unset.join("")} />
      <path class={areaClass(state)} d={arm(part.toe_track, part.toe_mm / 1000) + set} />
    </>
  );
}

function Slip({ lens, part, at, state }: Props<SlipLayout>) {
  const toBends = [part.first_track, part.first_onward_track, part.second_track, part.second_onward_track].map(
    (track) => {
      const [x, y] = lens.points(armOf(chart.value, part.node, track, Number.POSITIVE_INFINITY))[1] ?? at;
      return Math.hypot(x - at[0], y - at[1]);
    },
  );
  const mouth = (track: string) => outFrom(lens, part.node, at, track, Math.min(SLIP_REACH, ...toBends));
  const between = (pairs: string[][]) => pairs.map((tracks) => pathOf(tracks.map(mouth))).join("");
  const across = between([
    [part.first_track, part.first_onward_track],
    [part.second_track, part.second_onward_track],
  ]);
  const roads = between([
    [part.first_track, part.second_onward_track],
    ...(part.double ? [[part.second_track, part.first_onward_track]] : []),
  ]);
  const [set, unset] = state?.detected === "reverse" ? [roads, across] : [across, roads];
  return (
    <>
      <path class="track-gap" d={across} />
      <path class="track thin" d={state?.detected ? unset : across + roads} data-slip-roads={part.double ? 2 : 1} />
      {state?.detected && <path class={`${areaClass(state)} slim`} d={set} />}
    </>
  );
}

function Crossing({ lens, part, at: [x, y], state }: Props<CrossingLayout>) {
  const area = (track: string, at_m: number) =>
    lens.path(stretchOf(chart.value, track, at_m - part.area_m, at_m + part.area_m));
  return (
    <>
      <path
        class={`${areaClass(state)} slim`}
        d={area(part.track, part.position_m) + area(part.other_track, part.other_position_m)}
      />
      <path class={`diamond ${state?.holder ? "held" : ""}`} d={`M${x - 7} ${y}l7-7 7 7-7 7z`} />
    </>
  );
}
