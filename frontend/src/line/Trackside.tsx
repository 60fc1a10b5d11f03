/** What does not move in the schematic. */

import { bothNames, clipped, letters, nameOf } from "../format";
import { t } from "../language";
import { Device } from "../shell/Device";
import { addressWith, go } from "../state/route";
import { faults, frame } from "../state/run";
import { platformAlerts } from "../station/alerts";
import { span } from "../station/shapes";
import { places, type StationPlace } from "./chart";
import { type Lens, pathOf } from "./lens";

const DECK = { from: 17, depth: 13 };
const LETTER_WIDTH = 11.5;
// At a smaller scale, balises and the names of platforms would be a blur.
const DETAIL_FROM_PER_M = 0.25;

export const openStation = (platform: string | undefined) =>
  go(addressWith({ view: "station", platform: platform ?? null, device: null }));

export function Stations({ lens, nameY }: { lens: Lens; nameY: number }) {
  const shown = places.value.stations.filter(({ platforms }) => platforms.some(({ shape }) => lens.path(shape)));
  function fitted(place: StationPlace): string {
    const gaps = shown
      .filter((other) => other !== place)
      .map((other) => Math.abs(lens.x(other.line_m) - lens.x(place.line_m)));
    const [most, both] = [Math.floor(Math.min(600, ...gaps) / LETTER_WIDTH), bothNames(place.station)];
    return letters(both) <= most ? both : clipped(nameOf(place.station), most);
  }
  return shown.map((place) => (
    <g key={place.station.slug}>
      <Device
        target={place.station.slug}
        label={t("Open {name}", { name: bothNames(place.station) })}
        onPress={() => openStation(place.platforms[0]?.platform.slug)}
      >
        <text class="strong middle link" x={lens.x(place.line_m)} y={nameY}>
          {fitted(place)}
        </text>
      </Device>
      {place.platforms.map(({ platform, shape, lane, forward, outward }) => {
        const state = frame.value?.platforms?.[platform.slug];
        const [from = 0, to = 0] = lens.points(shape).map(([x]) => x);
        const y = lens.y(lane) + outward * (DECK.from + DECK.depth / 2);
        const isOpen = Boolean(state?.psds.open_percent.length);
        const alerts = platformAlerts(state).join(" · ");
        return (
          <Device
            key={platform.slug}
            target={platform.slug}
            label={`${t("Open {name}", { name: platform.slug })}: ${isOpen ? t("PSDs open") : t("PSDs closed")}`}
            mark={[to + forward * 14, y]}
            onPress={openStation}
          >
            <rect
              class={`deck small ${alerts && "alert"}`}
              {...span(from, to)}
              y={y - DECK.depth / 2}
              height={DECK.depth}
            />
            <path
              class={`psd-line ${isOpen ? "open" : ""}`}
              d={`M${from} ${lens.y(lane) + outward * DECK.from}H${to}`}
            />
            {alerts && (
              <text class={`small halo alarm-text ${forward > 0 ? "" : "end"}`} x={to + forward * 28} y={y + 5}>
                ▲ {alerts}
              </text>
            )}
            {lens.perM > DETAIL_FROM_PER_M && (
              <text class={`tiny link ${forward > 0 ? "end" : ""}`} x={from - forward * 6} y={y + 5}>
                {clipped(nameOf(platform), 20)}
              </text>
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
    const ends = [deadEnds.has(track.from_node) && first, deadEnds.has(track.to_node) && last];
    return (
      <Device
        key={track.slug}
        target={track.slug}
        label={`${t("Track {name}", { name: track.slug })}, ${limit_kmh ?? track.speed_limit_kmh} km/h`}
      >
        <path class="hit-line" d={pathOf(points)} />
        <path class={`track ${limit_kmh ? "restricted" : ""}`} d={pathOf(points)} />
        <path class="track" d={ends.map((end) => (end ? `M${end[0]} ${end[1] - 7}v14` : "")).join("")} />
        {limit_kmh && (
          <text class="alarm-text small middle halo" x={(first[0] + last[0]) / 2} y={(first[1] + last[1]) / 2 - 14}>
            ▲ {limit_kmh} km/h
          </text>
        )}
      </Device>
    );
  });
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
