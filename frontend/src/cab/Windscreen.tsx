/** The view ahead, in perspective. Curves and gradients are not drawn. */

import { grouped, nameOf } from "../format";
import { t } from "../language";
import { shownMm } from "../line/glide";
import type { Size } from "../shell/useSize";
import { stationOf } from "../state/focus";
import { frame, layout } from "../state/run";
import type { TrainState } from "../types";
import { approachOf, BOARD_FROM_MM } from "./approach";

const [NEAREST_M, FURTHEST_M] = [1.2, 500];
// Across from the middle of the track, and up from the rails.
const [EYE_M, WALL_M, ROOF_M, RAIL_M] = [2.3, 2.6, 4.6, 0.72];
const EDGE = { across_m: 1.75, floor_m: 1.1, top_m: 3.3 };
const RING_EVERY_M = 20;
const SIGNS_M = [400, 300, 200, 100, 50];
// So that a driver who stands at the mark can still see its sign.
const SIGN_BEYOND_M = 4;

export function Windscreen({ id, train, size: { width, height } }: { id: string; train: TrainState; size: Size }) {
  const [focal, horizon] = [height * 0.95, height * 0.44];
  const xy = (across_m: number, up_m: number, ahead_m: number): [number, number] => [
    width / 2 + (focal * across_m) / ahead_m,
    horizon + (focal * (EYE_M - up_m)) / ahead_m,
  ];
  const at = (across_m: number, up_m: number, ahead_m: number) =>
    xy(across_m, up_m, ahead_m)
      .map((v) => v.toFixed(1))
      .join(" ");
  /** A flat strip along the track, between two edges given across and up. */
  function strip([ax, ay]: number[], [bx, by]: number[], from_m: number, to_m: number): string {
    const [near, far] = [Math.max(NEAREST_M, from_m), Math.min(FURTHEST_M, to_m)];
    if (near >= far) return "";
    return `M${at(ax ?? 0, ay ?? 0, near)}L${at(ax ?? 0, ay ?? 0, far)}L${at(bx ?? 0, by ?? 0, far)}L${at(bx ?? 0, by ?? 0, near)}z`;
  }
  const [shown_mm, approach] = [shownMm(id, train), approachOf(train)];
  const nose_mm = layout.value?.car_types[train.car_type]?.nose_mm ?? 0;
  const passed_m = (((shown_mm / 1000) % RING_EVERY_M) + RING_EVERY_M) % RING_EVERY_M;
  const rings_m = Array.from({ length: 12 }, (_, n) => (n + 1) * RING_EVERY_M - passed_m).filter((m) => m > NEAREST_M);
  const sleepers_m = Array.from({ length: 24 }, (_, n) => (n + 1) * 2 - (passed_m % 2)).filter((m) => m > NEAREST_M);
  const error_mm = approach?.error_mm === undefined ? undefined : approach.error_mm + shown_mm - train.position_mm;
  const ahead = (from_mark_mm: number) => (from_mark_mm - (error_mm ?? 0) - nose_mm) / 1000;
  const side = approach?.platform.side === "left" ? -1 : 1;
  const edge = (up_m: number) => [side * EDGE.across_m, up_m];
  const opened = frame.value?.platforms?.[approach?.platform.slug ?? ""]?.psds.open_percent ?? [];

  function sign(text: string, ahead_m: number, kind: string) {
    if (ahead_m < NEAREST_M || ahead_m > FURTHEST_M / 2) return null;
    // Larger than life, so that it can be read in time.
    const [[x, y], size] = [
      xy(-side * (WALL_M - 0.6), EYE_M + 0.2, ahead_m),
      (focal / ahead_m / 90) * (1 + ahead_m / 45),
    ];
    return (
      <g key={text} class={`line-sign ${kind}`} transform={`translate(${x} ${y}) scale(${size})`}>
        <rect x={-36} y={-22} width={72} height={44} rx={4} />
        <text y={9}>{text}</text>
      </g>
    );
  }

  const station = stationOf(approach?.platform.slug);
  return (
    <>
      <rect class="tunnel" width={width} height={height} />
      <path class="track-bed" d={strip([-WALL_M, 0], [WALL_M, 0], 0, FURTHEST_M)} />
      <path
        class="rings"
        d={rings_m
          .map((m) => `M${at(-WALL_M, 0, m)}L${at(-WALL_M, ROOF_M, m)}L${at(WALL_M, ROOF_M, m)}L${at(WALL_M, 0, m)}`)
          .join("")}
      />
      <path class="sleepers" d={sleepers_m.map((m) => strip([-1.15, 0], [1.15, 0], m, m + 0.25)).join("")} />
      <path
        class="running-rails"
        d={[-RAIL_M, RAIL_M].map((m) => strip([m - 0.035, 0], [m + 0.035, 0], 0, FURTHEST_M)).join("")}
      />
      {approach && error_mm !== undefined && (
        <>
          <path
            class="platform-wall"
            d={strip(edge(0), edge(ROOF_M), ahead(approach.platform.start_mm), ahead(approach.platform.end_mm))}
          />
          <path
            class="platform-screen"
            d={strip(
              edge(EDGE.floor_m),
              edge(EDGE.top_m),
              ahead(approach.platform.start_mm),
              ahead(approach.platform.end_mm),
            )}
          />
          <path
            class={`platform-doors ${opened.some(Boolean) ? "open" : ""}`}
            d={approach.platform.psds
              .map(({ position_mm, width_mm }) =>
                strip(
                  edge(EDGE.floor_m),
                  edge(EDGE.top_m - 0.2),
                  ahead(position_mm - width_mm / 2),
                  ahead(position_mm + width_mm / 2),
                ),
              )
              .join("")}
          />
          {approach.isStop && sign(t("STOP"), ahead(nose_mm) + SIGN_BEYOND_M, "stop")}
          {approach.isStop && SIGNS_M.toReversed().map((m) => sign(String(m), ahead(nose_mm) - m, ""))}
        </>
      )}
      {station && approach?.isStop && (
        <g class="next-stop">
          <rect x={10} y={10} width={250} height={66} rx={4} />
          <text class="strong" x={22} y={34}>
            {nameOf(station)}
          </text>
          <text class="to-go" x={22} y={65} data-to-go>
            {error_mm === undefined
              ? ""
              : error_mm < -BOARD_FROM_MM
                ? `${grouped(-error_mm / 1000)} m`
                : t("Read the board")}
          </text>
        </g>
      )}
    </>
  );
}
