/** What does not move in the schematic. */

import { computed } from "@preact/signals";
import { bothNames, clipped, grouped, letters, nameOf } from "../format";
import { t } from "../language";
import { CrowdBar, crowdAt, crowdInWords, isOvercrowded } from "../people/crowd";
import { Device } from "../shell/Device";
import { addressWith, go } from "../state/route";
import { faults, frame } from "../state/run";
import { platformAlerts } from "../station/alerts";
import { span } from "../station/shapes";
import type { Track } from "../types";
import { chart, nearest, places, type StationPlace, spotOn } from "./chart";
import { atEnd, type Lens, type Point, pathOf } from "./lens";

const DECK = { from: 17, depth: 16 };
const [LETTER_WIDTH, SMALL_LETTER_WIDTH] = [11.5, 7];
// At a smaller scale, balises and the names of platforms would be a blur.
const DETAIL_FROM_PER_M = 0.25;
const COUNTS_FROM_PER_M = 0.08;
// Stations nearer to each other than this stand on branches that run side by side.
const SIDE_BY_SIDE_M = 300;
// A one-way track that is drawn this long has an arrow.
const LEAST_ARROWED = 70;

/** The stations that have another above them. */
export const namedBeneath = computed(() => {
  const { stations } = places.value;
  const isBeside = (one: StationPlace, other: StationPlace) =>
    Math.abs(nearest(chart.value, other.line_m, one.line_m) - one.line_m) < SIDE_BY_SIDE_M;
  return new Set(stations.filter((one) => stations.some((other) => other.lane < one.lane && isBeside(one, other))));
});

export const openStation = (platform: string | undefined) =>
  go(addressWith({ view: "station", platform: platform ?? null, device: null }));

export function Stations({ lens, nameY }: { lens: Lens; nameY: number }) {
  const shown = places.value.stations.filter(({ platforms }) => platforms.some(({ shape }) => lens.path(shape)));
  const yOf = (place: StationPlace) => (namedBeneath.value.has(place) ? lens.y(place.lane) + 50 : nameY);
  function fitted(place: StationPlace): string {
    const gaps = shown
      .filter((other) => other !== place && yOf(other) === yOf(place))
      .map((other) => Math.abs(lens.x(other.line_m) - lens.x(place.line_m)));
    const [most, both] = [Math.floor(Math.min(600, ...gaps) / LETTER_WIDTH), bothNames(place.station)];
    return letters(both) <= most ? both : clipped(nameOf(place.station), most);
  }
  return shown.map((place) => (
    <g key={place.platforms[0]?.platform.slug}>
      <Device
        target={place.station.slug}
        label={t("Open {name}", { name: bothNames(place.station) })}
        onPress={() => openStation(place.platforms[0]?.platform.slug)}
      >
        <text class="strong middle link halo" x={lens.x(place.line_m)} y={yOf(place)}>
          {fitted(place)}
        </text>
      </Device>
      {place.platforms.map(({ platform, shape, lane, forward, outward }) => {
        const state = frame.value?.platforms?.[platform.slug];
        const [from = 0, to = 0] = lens.points(shape).map(([x]) => x);
        const y = lens.y(lane) + outward * (DECK.from + DECK.depth / 2);
        const isOpen = Boolean(state?.psds.open_percent.length);
        const name = clipped(nameOf(platform), 20);
        const crowd = crowdAt(platform.slug);
        const alerts = [...platformAlerts(state), ...(isOvercrowded(crowd) ? [t("Overcrowded")] : [])].join(" · ");
        const deck = span(from, to);
        return (
          <Device
            key={platform.slug}
            target={platform.slug}
            label={`${t("Open {name}", { name: platform.slug })}: ${isOpen ? t("PSDs open") : t("PSDs closed")}${crowd ? `, ${crowdInWords(crowd)}` : ""}`}
            mark={[to + forward * 14, y]}
            onPress={openStation}
          >
            <rect class={`deck small ${alerts && "alert"}`} {...deck} y={y - DECK.depth / 2} height={DECK.depth} />
            <path
              class={`psd-line ${isOpen ? "open" : ""}`}
              d={`M${from} ${lens.y(lane) + outward * DECK.from}H${to}`}
            />
            {crowd && (
              <>
                <CrowdBar percent={crowd.percent} {...deck} y={y + outward * (DECK.depth / 2 + 3) - 3} height={6} />
                {!alerts && lens.perM > COUNTS_FROM_PER_M && (
                  <text
                    class={`tiny halo ${forward > 0 ? "" : "end"}`}
                    x={to + forward * 6}
                    y={y + outward * 8 + 5}
                    data-waiting
                  >
                    {grouped(crowd.waiting)}
                  </text>
                )}
              </>
            )}
            {alerts && (
              <text class={`small halo alarm-text ${forward > 0 ? "" : "end"}`} x={to + forward * 28} y={y + 5}>
                ▲ {alerts}
              </text>
            )}
            {letters(name) * SMALL_LETTER_WIDTH < Math.abs(to - from) ? (
              <text class="tiny link middle" x={(from + to) / 2} y={y + outward + 4.5}>
                {name}
              </text>
            ) : (
              lens.perM > DETAIL_FROM_PER_M && (
                <text class={`tiny link halo ${forward > 0 ? "end" : ""}`} x={from - forward * 6} y={y + 5}>
                  {name}
                </text>
              )
            )}
          </Device>
        );
      })}
    </g>
  ));
}

export function Tracks({ lens }: { lens: Lens }) {
  const { deadEnds } = places.value;
  return places.value.tracks.map(({ track, shape }) => {
    const points = lens.points(shape);
    const [first, last] = [points[0], points.at(-1)];
    if (!first || !last) return null;
    const limit_kmh = frame.value?.speed_limits_kmh?.[track.slug];
    const ends = [deadEnds.has(track.from_node) && points.toReversed(), deadEnds.has(track.to_node) && points];
    return (
      <Device
        key={track.slug}
        target={track.slug}
        label={`${t("Track {name}", { name: track.slug })}, ${limit_kmh ?? track.speed_limit_kmh} km/h`}
      >
        <path class="hit-line" d={pathOf(points)} />
        <path class={`track ${limit_kmh ? "restricted" : ""}`} d={pathOf(points)} />
        {ends.map(
          (end, index) =>
            end && track.turn_back && <path key={index} class="buffer-stop" transform={atEnd(end)} d="M-6-8H0V8H-6" />,
        )}
        {!track.two_way && <Arrow lens={lens} track={track} />}
        {limit_kmh && (
          <text class="alarm-text small middle halo" x={(first[0] + last[0]) / 2} y={(first[1] + last[1]) / 2 - 14}>
            ▲ {limit_kmh} km/h
          </text>
        )}
      </Device>
    );
  });
}

function Arrow({ lens, track }: { lens: Lens; track: Track }) {
  const at_m = track.length_m * 0.45;
  const ends: Point[] = lens.points([at_m - 1, at_m].map((m) => spotOn(chart.value, track.slug, m)));
  const fits = track.length_m * lens.perM > LEAST_ARROWED && ends.length > 0 && ends[0]?.[1] === ends[1]?.[1];
  return fits ? <path class="track thin" transform={atEnd(ends)} d="M-7-6 0 0-7 6" /> : null;
}

export function Balises({ lens }: { lens: Lens }) {
  const faulty = faults.value.map(({ target }) => target);
  return places.value.balises.map(({ slug, spot }) => {
    const [point] = lens.perM > DETAIL_FROM_PER_M || faulty.includes(slug) ? lens.points([spot]) : [];
    if (!point) return null;
    const [x, y] = point;
    return (
      <Device key={slug} target={slug} label={t("Balise {name}", { name: slug })} mark={[x, y + 18]} oneOfMany>
        <rect class="hit" x={x - 7} y={y - 2} width={14} height={14} />
        <path class="balise" d={`M${x} ${y + 3}l4 7h-8z`} />
      </Device>
    );
  });
}
