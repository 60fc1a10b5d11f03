/** A time-distance diagram: each train's actual path, over the planned one. */

import { useMemo } from "preact/hooks";
import { clipped, clock, nameOf, timeOfDay } from "../format";
import { t } from "../language";
import { chartOf, placesOf } from "../line/chart";
import { pathOf } from "../line/lens";
import { Canvas } from "../shell/Canvas";
import type { Size } from "../shell/useSize";
import { useFetched } from "../state/fetched";
import { choose, chosen } from "../state/route";
import type { Layout, PathPoint, TrainPath } from "../types";
import { ALL, sectionOn, serviceOn } from "./scope";

const [NAMES, AXIS, TOP, RIGHT] = [142, 22, 10, 54];
const TICKS_S = [10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 14_400];
const TICKS_KM = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50];
// Of the span, this much lies after the moment on screen, for what a timetable plans.
const AHEAD_SHARE = 0.12;
const BEYOND_M = 400;
const LINE_HEIGHT = 14;
const LABELLED_TRAINS = 14;

interface Props {
  run: string;
  layout: Layout;
  now_s: number;
  span_s: number;
  /** Of a run beside this one, so that both get the same scale. */
  beside_s?: number;
  /** A new one fetches the paths again. */
  version?: unknown;
}

export function TimeDistance({ run, layout, now_s, span_s: most_s, beside_s = 0, version }: Props) {
  const span_s = Math.min(most_s, Math.ceil(Math.max(1, now_s, beside_s) / (1 - AHEAD_SHARE) / 60) * 60);
  const to_s = Math.max(span_s, Math.ceil(now_s + span_s * AHEAD_SHARE));
  const paths = useFetched<TrainPath[]>(`/runs/${run}/paths?to_s=${to_s}&span_s=${span_s}`, version, 500) ?? [];
  const service = serviceOn(layout);
  const shown = paths.filter((path) => service === ALL || path.service === service);
  return (
    <Canvas label={t("Time-distance diagram")}>
      {(size) => <Diagram paths={shown} layout={layout} times_s={[to_s - span_s, now_s, to_s]} size={size} />}
    </Canvas>
  );
}

export function PathKey() {
  return (
    <ul class="key">
      {Object.entries({ actual: t("Actual"), planned: t("Planned") }).map(([kind, label]) => (
        <li key={kind}>
          <svg viewBox="0 -12 34 24" aria-hidden="true">
            <path class={`path ${kind}`} d="M0 0H34" />
          </svg>
          {label}
        </li>
      ))}
    </ul>
  );
}

function Diagram({
  paths,
  layout,
  times_s: [from_s, now_s, to_s],
  size,
}: {
  paths: TrainPath[];
  layout: Layout;
  times_s: [number, number, number];
  size: Size;
}) {
  const { stations, from_m, length_m } = useMemo(() => placesOf(chartOf(layout), layout), [layout]);
  const { loop_m } = layout.schematic;
  const [width, height] = [size.width - NAMES - RIGHT, size.height - AXIS - TOP];
  const within = (line_m: number) => (loop_m ? (((line_m - from_m) % loop_m) + loop_m) % loop_m : line_m - from_m);
  const section = sectionOn(layout)?.stations.map(({ slug }) => slug);
  const ends_m = stations.filter(({ station }) => section?.includes(station.slug)).map(({ line_m }) => within(line_m));
  const [first_m, last_m] = ends_m.length
    ? [Math.min(...ends_m) - BEYOND_M, Math.max(...ends_m) + BEYOND_M]
    : [0, length_m];
  const [x, y] = [
    (t_s: number) => ((t_s - from_s) / (to_s - from_s)) * width,
    (along_m: number) => ((along_m - first_m) / (last_m - first_m)) * height,
  ];
  const tick_s = TICKS_S.find((s) => x(from_s + s) > 75) ?? 28_800;
  const zero_s = layout.start_time_s ?? 0;
  const ticks_s = Array.from(
    { length: (to_s - from_s) / tick_s + 1 },
    (_, n) => (Math.ceil((zero_s + from_s) / tick_s) + n) * tick_s - zero_s,
  ).filter((t_s) => t_s <= to_s);
  const levels = stations
    .map(({ station, line_m, platforms }) => {
      const long_m = Math.max(...platforms.map(({ platform }) => (platform.end_mm - platform.start_mm) / 1000));
      return { station, at: y(within(line_m)), long: Math.max(1, y(first_m + long_m)) };
    })
    .filter(({ at }) => at >= 0 && at <= height)
    .sort((a, b) => a.at - b.at);
  const tick_m = (TICKS_KM.find((km) => y(first_m + km * 1000) > 40) ?? 100) * 1000;
  const ticks_m = Array.from(
    { length: (last_m - first_m) / tick_m + 1 },
    (_, n) => (Math.ceil(Math.max(0, first_m) / tick_m) + n) * tick_m,
  ).filter((along_m) => along_m <= last_m);
  let lastNamed = Number.NEGATIVE_INFINITY;
  const named = levels.filter(({ at }) => {
    const fits = at - lastNamed >= LINE_HEIGHT;
    if (fits) lastNamed = at;
    return fits;
  });

  /** Nothing is drawn while the train is off the line. */
  function drawn(points: PathPoint[], breaks: number[]): string {
    return [0, ...breaks].map((start, index) => unbroken(points.slice(start, breaks[index]))).join("");
  }

  /** On a loop it leaves at one edge and comes in at the other. */
  function unbroken(points: PathPoint[]): string {
    if (!loop_m) return pathOf(points.map(([t_s, line_m]) => [x(t_s), y(within(line_m))]));
    return points
      .map(([t_s, line_m], index) => {
        const [was_s, was_m] = points[index - 1] ?? [t_s, line_m];
        const [here, lap_m] = [
          `${x(t_s).toFixed(1)} ${y(within(line_m)).toFixed(1)}`,
          Math.round((within(was_m) - within(line_m)) / loop_m) * loop_m,
        ];
        if (!lap_m) return `${index ? "L" : "M"}${here}`;
        return `L${x(t_s)} ${y(within(line_m) + lap_m)}M${x(was_s)} ${y(within(was_m) - lap_m)}L${here}`;
      })
      .join("");
  }

  return (
    <g transform={`translate(${NAMES} ${TOP})`}>
      <rect class="plot-ground" width={width} height={height} />
      {/* A path is that of the train's front, so it stands still at the far edge of a platform's band. */}
      <path
        class="platform-band"
        d={levels.map(({ at, long }) => `M0 ${at - long / 2}H${width}v${long}H0z`).join("")}
      />
      <path
        class="grid"
        d={ticks_s.map((t_s) => `M${x(t_s)} 0V${height}`).join("") + ticks_m.map((m) => `M${width} ${y(m)}h4`).join("")}
      />
      {ticks_m.map((along_m) => (
        <text key={along_m} class="tiny" x={width + 7} y={y(along_m) + 4}>
          {along_m / 1000} km
        </text>
      ))}
      {named.map(({ station, at }) => (
        <text key={at} class="axis-name end" x={-6} y={at + 4.5}>
          {clipped(nameOf(station), 18)}
        </text>
      ))}
      {ticks_s.map((t_s) => (
        <text key={t_s} class="tiny middle" x={x(t_s)} y={height + 17}>
          {layout.start_time_s === null ? clock(t_s) : timeOfDay(zero_s + t_s).slice(0, tick_s < 60 ? 8 : 5)}
        </text>
      ))}
      <svg width={width} height={height} aria-hidden="true">
        {paths.map(({ train, actual, planned, breaks }) => {
          const past = actual.filter(([t_s]) => t_s <= now_s);
          const [last, line] = [past.at(-1), drawn(past, breaks.actual)];
          const isChosen = chosen("train") === train;
          return (
            // biome-ignore lint/a11y/noStaticElementInteractions: the keyboard has the list of trains
            <g
              key={train}
              class={`train-path ${isChosen ? "selected" : ""}`}
              data-path={train}
              onClick={() => choose({ train: isChosen ? null : train })}
            >
              <title>{train}</title>
              <path class="path planned" d={drawn(planned, breaks.planned)} />
              <path class="hit-line" d={line} />
              <path class="path actual" d={line} />
              {last &&
                Math.abs(y(within(last[1])) - height / 2) <= height / 2 &&
                (isChosen || paths.length <= LABELLED_TRAINS) && (
                  <text
                    class="axis-name halo"
                    x={x(last[0]) + 5}
                    y={Math.max(13, Math.min(height - 4, y(within(last[1])) + 4))}
                  >
                    {clipped(train, 12)}
                  </text>
                )}
            </g>
          );
        })}
      </svg>
      <path class="cursor" d={`M${x(now_s)} 0V${height}`} />
    </g>
  );
}
