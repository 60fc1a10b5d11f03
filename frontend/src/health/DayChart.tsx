/** A figure by day, against its baseline and its neighbours, with the repairs. */

import { t } from "../language";
import { useSize } from "../shell/useSize";
import { MEASURES, seconds } from "./looks";
import type { Day, Measure, Repair } from "./types";

const MARGIN = { left: 62, right: 42, top: 22, bottom: 24 };
const LABEL_WIDTH = 96;
const DAY_MS = 86_400_000;
// More dots than this would hide the line.
const MOST_DOTS = 60;

interface Point {
  at: number;
  day: Day;
  own: number | null;
  baseline: number | null;
  neighbours: [number, number] | null;
}

const dayNumber = (day: string) => Date.parse(day) / DAY_MS;

function pointsOf(days: Day[], measure: Measure): Point[] {
  const hasParts = days.some(({ part }) => part);
  return days.map((day, index) => {
    // Parts of a day have no equal lengths, and the days between two logs would crowd them.
    const at = hasParts ? index : dayNumber(day.day);
    if (measure !== "reopenings") {
      const { time_s, baseline_s, neighbours_s } = day[measure];
      return { at, day, own: time_s, baseline: baseline_s, neighbours: neighbours_s };
    }
    const others = day.neighbours_reopened_percent;
    return { at, day, own: day.reopened_percent, baseline: null, neighbours: others === null ? null : [0, others] };
  });
}

function ticksOver(values: number[], leastSpan: number, fromNought: boolean): number[] {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const pad = Math.max(0, leastSpan - (most - least)) / 2;
  const [low, high] = fromNought ? [0, Math.max(most, leastSpan)] : [least - pad, most + pad];
  const power = 10 ** Math.floor(Math.log10((high - low) / 5));
  const step = power * ([1, 2, 5].find((each) => (high - low) / (each * power) <= 6) ?? 10);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

export function DayChart(props: { days: Day[]; measure: Measure; repairs: Repair[]; name: string }) {
  const { days, measure, repairs, name } = props;
  const [box, { width, height }] = useSize<HTMLDivElement>();
  const points = pointsOf(days, measure);
  const isDrawn = width > 0 && points.some(({ own }) => own !== null);
  return (
    <figure class="day-chart">
      <div class="canvas" ref={box}>
        {isDrawn && <Drawing {...{ points, measure, repairs, width, height }} />}
        {!isDrawn && days.length > 0 && <p class="nothing">{t("The logs give no such figure here.")}</p>}
      </div>
      <figcaption>
        <span class="own">{name}</span>
        {points.some(({ baseline }) => baseline !== null) && <span class="baseline">{t("Baseline")}</span>}
        {points.some(({ neighbours }) => neighbours) && <span class="neighbours">{t("Neighbours")}</span>}
        {days.some(({ part }) => part) && <small>{t("With so few days, each is shown in parts.")}</small>}
      </figcaption>
    </figure>
  );
}

function Drawing(props: { points: Point[]; measure: Measure; repairs: Repair[]; width: number; height: number }) {
  const { points, measure, repairs, width, height } = props;
  const isShare = measure === "reopenings";
  const shown = (value: number) => (isShare ? `${Number(value.toFixed(1))}%` : seconds(value));
  const values = points.flatMap((each) => [each.own, each.baseline, ...(each.neighbours ?? [])]);
  const known = values.filter((value) => value !== null);
  const ticks = ticksOver(known, isShare ? 10 : 0.3, isShare);
  const [low = 0, high = 1, first = 0, last = 0] = [ticks[0], ticks.at(-1), points[0]?.at, points.at(-1)?.at];
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const x = (at: number) => MARGIN.left + (right - MARGIN.left) * (last > first ? (at - first) / (last - first) : 0.5);
  const y = (value: number) => bottom - ((bottom - MARGIN.top) * (value - low)) / (high - low);
  const line = (pick: (point: Point) => number | null | undefined) =>
    points.flatMap((each) => (pick(each) == null ? [] : [`${x(each.at)},${y(pick(each) ?? 0)}`]));
  const band = [...line((each) => each.neighbours?.[1]), ...line((each) => each.neighbours?.[0]).reverse()];

  const labelled: Point[] = [];
  for (const point of points) {
    const before = labelled.at(-1);
    if (!before || (before.day.day !== point.day.day && x(point.at) - x(before.at) > LABEL_WIDTH)) labelled.push(point);
  }
  const placeOf = ({ day }: Repair) => {
    if (!points.some((each) => each.day.part)) return Math.min(last, dayNumber(day));
    return points.findLast((each) => each.day.day <= day)?.at ?? -1;
  };
  return (
    <svg viewBox={`0 0 ${width} ${height}`} role="img" aria-label={MEASURES[measure]}>
      {ticks.map((tick) => (
        <g key={tick}>
          <path class="grid" d={`M${MARGIN.left} ${y(tick)}H${right}`} />
          <text x={MARGIN.left - 8} y={y(tick) + 4} text-anchor="end">
            {shown(tick)}
          </text>
        </g>
      ))}
      {labelled.map(({ at, day }) => (
        <g key={at}>
          <path class="grid" d={`M${x(at)} ${MARGIN.top}V${bottom + 4}`} />
          <text x={x(at)} y={height - 6} text-anchor="middle">
            {day.day}
          </text>
        </g>
      ))}
      <polygon class="neighbours" points={band.join(" ")} />
      <polyline class="baseline" points={line((each) => each.baseline).join(" ")} />
      <polyline class="own" points={line((each) => each.own).join(" ")} />
      {points.map(
        ({ at, day, own }) =>
          own !== null && (
            <circle key={at} class={points.length > MOST_DOTS ? "unseen" : ""} cx={x(at)} cy={y(own)} r={3.5}>
              <title>{`${day.day}: ${shown(own)}, ${t("{n} calls", { n: day.calls })}`}</title>
            </circle>
          ),
      )}
      {repairs
        .filter((repair) => placeOf(repair) >= first)
        .map((repair) => (
          <g key={repair.id} class="repair" data-repair>
            <title>{`${repair.day} ${repair.note}`}</title>
            <path d={`M${x(placeOf(repair))} ${MARGIN.top - 4}V${bottom}`} />
            <text x={x(placeOf(repair))} y={MARGIN.top - 8} text-anchor="middle">
              {t("Repair")}
            </text>
          </g>
        ))}
    </svg>
  );
}
