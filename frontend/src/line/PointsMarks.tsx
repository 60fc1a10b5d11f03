/** Points in the schematic. A track has a gap where the points are not detected for it. */

import { clipped, words } from "../format";
import { t } from "../language";
import { Device } from "../shell/Device";
import { pointsSlug } from "../state/focus";
import { frame } from "../state/run";
import type { Lie, PointsLayout, PointsState } from "../types";
import { armOf, chart, places } from "./chart";
import { type Lens, type Point, spread } from "./lens";
import { showPoints } from "./viewport";

const LIES: Lie[] = ["normal", "reverse"];
const CHIP = { width: 132, height: 24 };
const GAP_M = 22;

export const isInTrouble = (state: PointsState | undefined) =>
  Boolean(state && (state.oc_down || (state.detected !== state.commanded && !state.throwing)));

export function PointsMarks({ lens, labelY }: { lens: Lens; labelY: number }) {
  const shown = places.value.points
    .flatMap(({ points, spot }) => lens.points([spot]).map((at) => ({ points, at })))
    .sort((a, b) => a.at[0] - b.at[0]);
  const labelXs = spread(
    shown.map(({ at }) => at[0]),
    CHIP.width + 6,
  );
  return shown.map(({ points, at }, index) => (
    <PointsMark key={points.slug} lens={lens} points={points} at={at} label={[labelXs[index] ?? 0, labelY]} />
  ));
}

function PointsMark({
  lens,
  points,
  at,
  label: [x, y],
}: {
  lens: Lens;
  points: PointsLayout;
  at: Point;
  label: Point;
}) {
  const { slug } = points;
  const state = frame.value?.points?.[slug];
  const arm = (track: string, reach_m: number) => lens.path(armOf(chart.value, points, track, reach_m));
  const unset = LIES.filter((lie) => lie !== state?.detected).map((lie) => arm(points[`${lie}_track`], GAP_M));
  const set = state?.detected ? arm(points[`${state.detected}_track`], points.leg_mm / 1000) : "";
  const tone = isInTrouble(state) ? "suspect" : state?.holder ? "on" : "";
  const lie = state?.detected?.[0]?.toUpperCase() ?? "?";
  const holder = state?.holder ? t("held by {name}", { name: state.holder }) : t("free");
  return (
    <Device
      target={slug}
      label={`${t("Points {name}", { name: slug })}: ${state?.detected ? words(state.detected) : t("not detected")}, ${holder}`}
      mark={[x + CHIP.width / 2, y - CHIP.height / 2]}
      onPress={showPoints}
    >
      <path class="track-gap" d={unset.join("")} />
      <path
        class={`switching-area ${state?.holder ? "held" : ""}`}
        d={arm(points.toe_track, points.toe_mm / 1000) + set}
      />
      <path class="leader" d={`M${at[0]} ${at[1] + 6}V${y - 30}L${x} ${y - CHIP.height / 2}`} />
      <rect
        class={`chip ${tone} ${slug === pointsSlug.value ? "selected" : ""}`}
        x={x - CHIP.width / 2}
        y={y - CHIP.height / 2}
        {...CHIP}
        rx={3}
      />
      <text class={`chip-text middle ${tone}`} x={x} y={y + 5}>
        {clipped(`${slug} ${lie} · ${state?.holder ?? t("free")}`, 17)}
      </text>
    </Device>
  );
}
