/** The whole of a long line, folded into rows. A click brings that place into the schematic. */

import { bothNames, clipped, letters, nameOf } from "../format";
import { t } from "../language";
import { crowdAt, isOvercrowded } from "../people/crowd";
import { classOf, loadOf } from "../people/load";
import { Canvas, pointerX } from "../shell/Canvas";
import { Device } from "../shell/Device";
import { trainId } from "../state/focus";
import { frame } from "../state/run";
import { platformAlerts } from "../station/alerts";
import { alongSpans, chart, places } from "./chart";
import { lateReports } from "./Ghosts";
import { isInTrouble } from "./keyed";
import { atEnd, type Lens, lensOn } from "./lens";
import { openStation } from "./Trackside";
import { bodyOf, needsAttention } from "./TrainMarks";
import { lookAt, showTrain, viewport } from "./viewport";

const ROW_M = 17_000;
const MOST_ROWS = 4;
const [HALF_ROW, DEEP_HALF_ROW] = [8, 13];
const LETTER_WIDTH = 7.6;

export function WholeLine() {
  const { from_m, length_m, lanes } = places.value;
  const rows = Math.min(MOST_ROWS, Math.ceil(length_m / ROW_M));
  const row_m = length_m / rows;
  const half = lanes[1] - lanes[0] > 2 ? DEEP_HALF_ROW : HALF_ROW;
  const y = (lane: number) => ((2 * lane - lanes[0] - lanes[1]) / (lanes[1] - lanes[0] || 1)) * half;
  return (
    <Canvas label={t("The whole line")}>
      {({ width, height }) =>
        Array.from({ length: rows }, (_, row) => from_m + row * row_m).map((start_m, row) => {
          const lens = lensOn(chart.value, start_m, row_m, width, y);
          return (
            <g key={start_m} transform={`translate(0 ${((row + 0.5) * height) / rows})`}>
              {/* biome-ignore lint/a11y/noStaticElementInteractions: the keyboard pans the schematic itself */}
              <rect
                class={`hit row ${row % 2 ? "shaded" : ""}`}
                y={-height / rows / 2}
                width={width}
                height={height / rows}
                onClick={(e) => lookAt(start_m + pointerX(e) / lens.perM)}
              />
              <InSight lens={lens} />
              <Fixtures lens={lens} width={width} />
              <Traffic lens={lens} />
            </g>
          );
        })
      }
    </Canvas>
  );
}

function InSight({ lens }: { lens: Lens }) {
  const { middle_m, span_m } = viewport.value;
  const width = span_m * lens.perM;
  return <rect class="in-sight inert" x={lens.x(middle_m) - width / 2} y={-17} width={width} height={34} rx={3} />;
}

function Fixtures({ lens, width }: { lens: Lens; width: number }) {
  const stations = places.value.stations
    .map((place) => ({ ...place, x: lens.x(place.line_m) }))
    .filter(({ x }) => x >= 0 && x < width)
    .sort((a, b) => a.x - b.x);
  return (
    <>
      <path class="track thin inert" d={places.value.tracks.map(({ shape }) => lens.path(shape)).join("")} />
      {stations.map(({ station, platforms, x }, index) => {
        // Names stand above and below in turn, each with the room up to halfway to the next on its side.
        const [before, after] = [stations[index - 2], stations[index + 2]];
        const [left, right] = [before ? (before.x + x) / 2 + 4 : 0, after ? (after.x + x) / 2 - 4 : width];
        const name = clipped(nameOf(station), Math.floor((right - left) / LETTER_WIDTH));
        const half = (letters(name) * LETTER_WIDTH) / 2;
        return (
          <Device
            key={platforms[0]?.platform.slug}
            target={station.slug}
            label={t("Open {name}", { name: bothNames(station) })}
            onPress={() => openStation(platforms[0]?.platform.slug)}
          >
            <rect class="deck small" x={x - 8} y={-14} width={16} height={28} rx={2} />
            <text
              class="tiny middle link"
              x={Math.max(left + half, Math.min(right - half, x))}
              y={index % 2 ? 31 : -21}
            >
              {name}
            </text>
          </Device>
        );
      })}
    </>
  );
}

function Traffic({ lens }: { lens: Lens }) {
  const { trains = {}, points = {}, speed_limits_kmh = {} } = frame.value ?? {};
  const restricted = places.value.tracks.filter(({ track }) => speed_limits_kmh[track.slug]);
  return (
    <>
      <path class="track restricted inert" d={restricted.map(({ shape }) => lens.path(shape)).join("")} />
      {places.value.keyed.flatMap(({ part, part: { slug }, spot }) =>
        lens
          .points([spot])
          .map(([x, y]) =>
            isInTrouble(part, points[slug]) ? (
              <path key={slug} class="alarm-mark inert" d={`M${x} ${y - 7}l7 12h-14z`} />
            ) : (
              <circle key={slug} class={`chip inert ${points[slug]?.holder ? "on" : ""}`} cx={x} cy={y} r={3.5} />
            ),
          ),
      )}
      {lateReports().map(([id, { spans }]) => {
        const body = lens.points(alongSpans(chart.value, spans));
        return (
          body.length > 0 && (
            <path key={id} class="ghost-dot inert" transform={atEnd(body)} d="M-20-9h13l10 9-10 9h-13z" />
          )
        );
      })}
      {places.value.stations
        .flatMap((place) => place.platforms)
        .filter(
          ({ platform }) =>
            platformAlerts(frame.value?.platforms?.[platform.slug]).length > 0 || isOvercrowded(crowdAt(platform.slug)),
        )
        .flatMap(({ platform, shape, outward }) =>
          lens
            .points(shape)
            .slice(0, 1)
            .map(([x, y]) => (
              <path key={platform.slug} class="alarm-mark inert" d={`M${x} ${y + outward * 2 - 7}l7 12h-14z`} />
            )),
        )}
      {Object.entries(trains).map(([id, train]) => {
        const [body, load] = [lens.points(bodyOf(train, train.position_mm)), loadOf(train)];
        return (
          body.length > 0 && (
            <Device key={id} target={id} label={t("Train {name}", { name: id })} onPress={showTrain} oneOfMany>
              <path
                class={`train-dot ${load ? `loaded ${classOf(load)}` : ""} ${needsAttention(train) ? "alert" : ""} ${id === trainId.value ? "selected" : ""}`}
                transform={atEnd(body)}
                d={needsAttention(train) ? "M-17-8h10l9 8-9 8h-10z" : "M-17-5h12l6 5-6 5h-12z"}
              />
            </Device>
          )
        );
      })}
    </>
  );
}
