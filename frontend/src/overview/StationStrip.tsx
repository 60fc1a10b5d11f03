/** Every station with its boards and doors, and every train, folded into rows. It is not to scale. */

import { useMemo } from "preact/hooks";
import { PriorityMark } from "../alarms/looks";
import { clamp, clipped, nameOf } from "../format";
import { t } from "../language";
import { chart, places } from "../line/chart";
import { titleOf } from "../line/keyed";
import { pathOf } from "../line/lens";
import { Device } from "../shell/Device";
import { useSize } from "../shell/useSize";
import { alarmOn } from "../state/alarms";
import { addressWith, go } from "../state/route";
import { frame, hasDemand } from "../state/run";
import { steady } from "../state/steady";
import { cellAt, cells, cellWithin } from "./cells";
import { CROWD_HEIGHT, PlatformTile, TILE } from "./PlatformTile";
import { TrainPills } from "./TrainPills";

const NARROWEST_CELL = 116;
const NAME = 21;
const MARGIN = 9;
const LARGEST_SCALE = 2.2;
// From the outermost track to the first tile.
const CLEARANCE = 14;
const LETTER_WIDTH = 7.9;

export interface Fold {
  rows: number;
  perRow: number;
  cell: number;
  /** From one row to the next. */
  pitch: number;
  /** From one platform's tile to the next in its stack. */
  tile: number;
  /** Within a row. */
  y: (lane: number) => number;
}

const restricted = steady(() => Object.keys(frame.value?.speed_limits_kmh ?? {}));

export function StationStrip() {
  const [box, { width, height, scale: pixels }] = useSize<HTMLDivElement>();
  const [all, [top, bottom]] = [cells.value, places.value.lanes];
  const tile = TILE.height + 3 + (hasDemand.value ? CROWD_HEIGHT : 0);
  const [fold, scale] = useMemo((): [Fold, number] => {
    const count = all.length || 1;
    const rows = Math.ceil(count / Math.max(1, Math.floor(width / NARROWEST_CELL)));
    const perRow = Math.ceil(count / rows);
    const stack = (side: "above" | "below") => Math.max(0, ...all.map((cell) => cell[side].length)) * tile;
    const tracks = top === bottom ? 0 : Math.max(24, (bottom - top) * (rows > 1 ? 12 : 22));
    const needed = NAME + stack("above") + 2 * CLEARANCE + tracks + stack("below") + 4;
    const scale = clamp(Math.min(width / perRow / NARROWEST_CELL, height / rows / needed), 0.92, LARGEST_SCALE);
    const pitch = Math.max(needed, Math.floor(height / rows / scale));
    const first = (pitch - needed) / 2 + NAME + stack("above") + CLEARANCE;
    const y = (lane: number) => first + ((lane - top) / (bottom - top || 1)) * tracks;
    return [{ rows, perRow, cell: (width / scale - 2 * MARGIN) / perRow, pitch, tile, y }, scale];
  }, [all, top, bottom, width, height, tile]);
  const size = {
    viewBox: `${-MARGIN} 0 ${width / scale} ${fold.rows * fold.pitch}`,
    style: { height: `${fold.rows * fold.pitch * scale * pixels}px` },
  };
  return (
    <div class="strip-box" ref={box}>
      {width > 0 && (
        <svg class="drawing" {...size} aria-label={t("Stations, platforms and trains")}>
          {Array.from({ length: fold.rows }, (_, row) => (
            <Row key={row} row={row} fold={fold} />
          ))}
          <TrainPills fold={fold} />
          <TroubledPoints fold={fold} />
        </svg>
      )}
    </div>
  );
}

/** Where a place on the line is in the drawing. */
export function folded({ perRow, cell, pitch, y, rows }: Fold, at: number, lane: number) {
  const row = clamp(Math.floor(at / perRow), 0, rows - 1);
  return { row, x: (at - row * perRow) * cell, y: row * pitch + y(lane) };
}

function Row({ row, fold }: { row: number; fold: Fold }) {
  const { perRow, cell, pitch, tile, y } = fold;
  const [first, [top, bottom]] = [row * perRow, places.value.lanes];
  const own = cells.value.slice(first, first + perRow);
  const stackY = (side: number, index: number) =>
    y(side < 0 ? top : bottom) + side * (CLEARANCE + TILE.height / 2 + index * tile);
  const nameY = stackY(-1, Math.max(0, ...cells.value.map(({ above }) => above.length))) + 7;
  const laps = chart.value.loop_m ? [-1, 0, 1] : [0];
  const drawn = (slugs?: string[]) =>
    places.value.tracks
      .filter(({ track }) => !slugs || slugs.includes(track.slug))
      .flatMap(({ shape }) =>
        laps.map((lap) =>
          shape.map(([line_m, lane]): [number, number] => [
            (cellAt(line_m) + lap * cells.value.length - first) * cell,
            y(lane),
          ]),
        ),
      )
      .filter((points) => points.some(([x]) => x >= 0) && points.some(([x]) => x <= perRow * cell))
      .map(pathOf)
      .join("");
  return (
    <g transform={`translate(0 ${row * pitch})`}>
      {row % 2 === 1 && <rect class="row shaded inert" x={-MARGIN} width={perRow * cell + 2 * MARGIN} height={pitch} />}
      <svg width={(own.length || 1) * cell} height={pitch} aria-hidden="true">
        <path class="track thin" d={drawn()} />
        <path class="track restricted" d={drawn(restricted.value)} />
      </svg>
      {own.map(({ stations, above, below }, index) => (
        <g key={stations[0]?.platforms[0]?.platform.slug} transform={`translate(${(index + 0.5) * cell} 0)`}>
          <text class="station-name middle" y={nameY}>
            {clipped(stations.map(({ station }) => nameOf(station)).join(" / "), Math.floor(cell / LETTER_WIDTH))}
          </text>
          {[above, below].flatMap((side, isBelow) =>
            side.map(({ platform, lane }, place) => (
              <PlatformTile
                key={platform.slug}
                platform={platform}
                y={stackY(isBelow ? 1 : -1, place)}
                trackY={y(lane)}
              />
            )),
          )}
        </g>
      ))}
    </g>
  );
}

function TroubledPoints({ fold }: { fold: Fold }) {
  return places.value.keyed.map(({ part, part: { slug }, spot }) => {
    const [alarm, { x, y }] = [alarmOn.value.get(slug), folded(fold, cellWithin(spot), spot[1])];
    const open = () => go(addressWith({ view: "line", points: slug, device: slug }));
    return (
      alarm && (
        <Device key={slug} target={slug} label={titleOf(part)} onPress={open}>
          <PriorityMark alarm={alarm} x={x} y={y} />
        </Device>
      )
    );
  });
}
