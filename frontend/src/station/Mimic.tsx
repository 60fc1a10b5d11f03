/** The station from above, one lane for each platform, laid as in the line view. */

import { bothNames, clipped, distance, kmh, words } from "../format";
import { say, t } from "../language";
import { chart, type PlatformPlace, places } from "../line/chart";
import { crowdAt, crowdInWords, isOvercrowded, QUEUE_DEPTH, Queues } from "../people/crowd";
import { CHIP, carLoads, LoadChip } from "../people/load";
import { Device } from "../shell/Device";
import { platform as focused, type NearTrain, trainsAt } from "../state/focus";
import { frame, hasDemand, isShadow } from "../state/run";
import type { PlatformLayout, PlatformState, StationLayout } from "../types";
import { platformAlerts } from "./alerts";
import { fromMain, marksOf, seenFrom, senseOf } from "./berths";
import { DoorRow } from "./DoorRow";
import { carBodies, shifted, span } from "./shapes";

const WIDTH = 1440;
const LANE = 140;
const MARGIN_MM = 14_000;
const HALF_TRAIN = 19;
// From the track's centre line, towards the platform.
const PSD_LINE = 31;
const NUMBER_LINE = PSD_LINE + 15;
// More would be too small to read.
const MOST_LANES = 3;
const PLATFORM_BACK = 108;
// From the centre line, away from the platform.
const TRACK_SIDE = LANE - PLATFORM_BACK - 2;
const STRIP = { width: 400, reach_mm: 1_250_000 };

/** A deck is this much deeper where it has queues. */
const queueDepth = () => (hasDemand.value ? QUEUE_DEPTH : 0);

interface Geometry {
  /** 1 if the track runs to the right, else -1. */
  forward: number;
  /** 1 if the platform is below the track, else -1. */
  outward: number;
  perMm: number;
  x: (mm: number) => number;
}

/** Platforms on the two sides of one track. */
function sharesTrack(one: PlatformPlace, other: PlatformPlace | undefined): boolean {
  const [own, others] = [one.platform, other?.platform];
  return (
    own.track === others?.track &&
    one.outward !== other?.outward &&
    Math.abs(middleMm(own) - middleMm(others)) < MARGIN_MM
  );
}

/** From the start of its track. */
const middleMm = (platform: PlatformLayout) => platform.stop_mark_m * 1000 + (platform.start_mm + platform.end_mm) / 2;

export function Mimic({ station }: { station: StationLayout }) {
  const longest_mm = Math.max(...station.platforms.map((p) => p.end_mm - p.start_mm));
  const perMm = WIDTH / (longest_mm + 2 * MARGIN_MM);
  const all = places.value.stations
    .flatMap((place) => (place.station === station ? place.platforms : []))
    .filter(({ platform }) => !isShadow.value || platform === focused.value)
    .toSorted((a, b) => a.lane - b.lane || a.outward - b.outward);
  const first = all.findIndex(({ platform }) => platform === focused.value) & ~1;
  const lanes = all.length > MOST_LANES ? all.slice(first, first + 2) : all;
  const platformSide = LANE - TRACK_SIDE + queueDepth();
  let bottom = 0;
  const rows = lanes.map((lane, index) => {
    const { platform, forward, outward } = lane;
    const opposite = outward > 0 && sharesTrack(lane, lanes[index - 1]) ? lanes[index - 1] : undefined;
    const y = bottom + (opposite ? -TRACK_SIDE : outward > 0 ? TRACK_SIDE : platformSide);
    bottom = y + (outward > 0 ? platformSide : TRACK_SIDE);
    const centre_mm = middleMm(opposite?.platform ?? platform) - platform.stop_mark_m * 1000;
    const x = (mm: number) => WIDTH / 2 + forward * (mm - centre_mm) * perMm;
    return (
      <g key={platform.slug} transform={`translate(0 ${y})`}>
        <Lane platform={platform} opposite={opposite?.platform} geometry={{ forward, outward, perMm, x }} />
      </g>
    );
  });
  return (
    <svg class="drawing" viewBox={`0 0 ${WIDTH} ${bottom}`} aria-label={t("Platforms, trains and doors")}>
      {rows}
    </svg>
  );
}

interface LaneProps {
  platform: PlatformLayout;
  /** The platform on the other side, whose lane has the track and its trains. */
  opposite: PlatformLayout | undefined;
  geometry: Geometry;
}

function Lane({ platform, opposite, geometry }: LaneProps) {
  const { forward, outward, perMm, x } = geometry;
  const state = frame.value?.platforms?.[platform.slug];
  const trains = trainsAt(platform);
  const ways = chart.value.tracks.get(platform.track)?.two_way ? [forward, -forward] : [forward];
  const hasOneMark = ways.length === 1 && platform.stop_marks.length === 0;
  const marks = hasOneMark ? [] : ways.flatMap((way) => marksOf(platform, way === forward));
  const deck = span(x(platform.start_mm), x(platform.end_mm));
  const [back, crowd] = [PLATFORM_BACK + queueDepth(), crowdAt(platform.slug)];
  const deckTop = outward > 0 ? PSD_LINE : -back;
  const textY = (outward > 0 ? 83 : -81) + outward * queueDepth();
  const open = state?.psds.open_percent.filter(Boolean).length ?? 0;
  const trouble = [
    ...platformAlerts(state),
    ...(state?.failed_units.length ? [t("Failed: {units}", { units: state.failed_units.map(say).join(", ") })] : []),
    ...(state?.wcc ? [t("The WCC has the PSDs")] : []),
  ]
    .map((text) => `▲ ${text}`)
    .join(" · ");
  const psds = platform.psds.map((psd) => ({
    number: psd.number,
    x: x(psd.position_mm),
    width: psd.width_mm * perMm * 1.2,
  }));
  return (
    <>
      {!opposite && (
        <>
          <path class="rails" d={`M0 -8H${WIDTH}M0 8H${WIDTH}`} />
          <path
            class="direction"
            d={[30, WIDTH - 30]
              .flatMap((at) => ways.map((way) => `M${at + way * 3} -5l${way * 10} 5l${-way * 10} 5z`))
              .join("")}
          />
        </>
      )}
      <Device target={platform.slug} label={t("Platform {name}", { name: platform.slug })} mark={[deck.x - 16, textY]}>
        <rect
          class={`deck ${platform === focused.value ? "focused" : ""}`}
          {...deck}
          y={deckTop}
          height={back - PSD_LINE}
        />
        <text class="strong" x={deck.x + 14} y={textY - 7}>
          {bothNames(platform)}
        </text>
        <text
          class={trouble ? "alarm-text" : "muted"}
          x={deck.x + 14}
          y={textY + 15}
          data-platform-summary={platform.slug}
        >
          {trouble ||
            `${state?.verdict ? t("Verdict {verdict}", { verdict: words(state.verdict) }) : t("Empty")} · ${psdsInWords(state, open, psds.length)}`}
        </text>
        {crowd && (
          <text
            class={`middle ${isOvercrowded(crowd) ? "alarm-text" : "strong"}`}
            x={deck.x + deck.width / 2}
            y={textY - 7}
            data-crowd={platform.slug}
          >
            {`${isOvercrowded(crowd) ? "▲ " : ""}${crowdInWords(crowd)}`}
          </text>
        )}
      </Device>
      <path class="screen" d={`M${deck.x} ${outward * PSD_LINE}h${deck.width}`} />
      <DoorRow
        doors={psds}
        state={state?.psds}
        y={outward * PSD_LINE}
        outward={outward}
        target={`${platform.slug}/psd-`}
        label="PSD"
      />
      {psds
        .filter((psd, index) => index % 4 === 0 && marks.every((mark) => Math.abs(x(mark.shift_mm) - psd.x) > 30))
        .map((psd) => (
          <text key={psd.number} class="tiny middle" x={psd.x} y={outward * NUMBER_LINE + 5}>
            {psd.number}
          </text>
        ))}
      {crowd && <Queues slug={platform.slug} doors={psds} y={outward * (NUMBER_LINE + 8)} outward={outward} />}
      {marks.map((mark) => (
        <g
          key={`${mark.forward} ${mark.cars}`}
          transform={`translate(${x(mark.shift_mm)} ${outward * NUMBER_LINE})`}
          data-stop-mark
        >
          <title>
            {mark.cars ? `${t("Stop mark")}, ${t("up to {cars} cars", { cars: mark.cars })}` : t("Stop mark")}
          </title>
          <path class="stop-mark" transform={`scale(${forward * senseOf(mark)} 1)`} d="M0-6h2V6H0V0L-9 5V-5L0 0z" />
          <text class="tiny middle" x={forward * senseOf(mark) * 14} y={5}>
            {mark.cars}
          </text>
        </g>
      ))}
      <g transform={`translate(${deck.x + deck.width - STRIP.width - 20} ${textY + 6})`}>
        {!isShadow.value && <Approach platform={platform} trains={trains} forward={forward} />}
      </g>
      {trains
        .filter(({ error_mm, berth }) => error_mm > seenFrom(platform, berth).start_mm - 100_000 && error_mm < 600_000)
        .filter(({ state }) => !opposite || !(opposite.slug in state.errors_mm))
        .map((train) => (
          <TrainShape key={train.id} train={train} geometry={geometry} />
        ))}
    </>
  );
}

function psdsInWords(state: PlatformState | undefined, open: number, all: number): string {
  if (!open) return state?.psds.unknown?.length ? t("PSDs not all known") : t("PSDs closed");
  return isShadow.value && !state?.each_psd ? t("A PSD is open") : t("{open} of {all} PSDs open", { open, all });
}

function TrainShape({ train, geometry }: { train: NearTrain; geometry: Geometry }) {
  const { id, state, car, error_mm, berth } = train;
  const forward = geometry.forward * senseOf(berth);
  const along = (mm: number) => forward * mm * geometry.perMm;
  const bodies = carBodies(car);
  // Cars and doors keep their numbers when the train changes ends, and so does a side its name.
  const isTurned = state.changed_ends !== state.backs_out;
  const loads = isTurned ? carLoads(state, car).reverse() : carLoads(state, car);
  const doors = (isTurned ? car.door_positions_mm.toReversed() : car.door_positions_mm).map((mm, index) => ({
    number: index + 1,
    x: along(mm),
    width: Math.abs(along(car.door_width_mm)) * 1.5,
  }));
  const middle = (index: number) => along(((bodies[index]?.front_mm ?? 0) + (bodies[index]?.rear_mm ?? 0)) / 2);
  const cab_mm = state.backs_out ? (bodies.at(-1)?.rear_mm ?? 0) + 1000 : car.nose_mm - 1000;
  const right = isTurned ? -forward : forward;
  // Words make room for the load, at the rear of their car.
  const wordsAt = (index: number) => middle(index) + (loads.length ? (forward * CHIP.width) / 2 : 0);
  const isWritten = (index: number) => index < (state.emergency_brake ? 3 : 2);
  return (
    <g class="glide" style={shifted(geometry.x(fromMain(berth, error_mm)))}>
      <Device target={id} label={t("Train {name}", { name: id })} mark={[along(car.nose_mm) + forward * 14, 0]}>
        {bodies.map(({ front_mm, rear_mm }) => (
          <rect
            key={front_mm}
            class="car"
            {...span(along(front_mm), along(rear_mm))}
            y={-HALF_TRAIN}
            height={2 * HALF_TRAIN}
            rx={4}
          />
        ))}
        {loads.map(({ percent, isFull }, index) => (
          <LoadChip
            key={index}
            percent={percent}
            isFull={isFull}
            x={isWritten(index) ? along(bodies[index]?.rear_mm ?? 0) + forward * (CHIP.width / 2 + 4) : middle(index)}
          />
        ))}
        <path class="cab" d={`M${along(cab_mm)} -12v24`} />
        <text class="strong middle" x={wordsAt(0) - (loads.length ? forward * 3 : 0)} y={6}>
          {clipped(id, loads.length ? 7 : 10)}
        </text>
        <text class="middle" x={wordsAt(1)} y={6}>
          {!isShadow.value && kmh(state.speed_mps)}
        </text>
        {state.emergency_brake && (
          <text class="alarm-text middle" x={wordsAt(2)} y={6}>
            ▲ {t("Brake")}
          </text>
        )}
      </Device>
      {(["left", "right"] as const).map((side) => {
        const outward = side === "right" ? right : -right;
        return (
          <DoorRow
            key={side}
            doors={doors}
            state={state.doors[side]}
            y={outward * (HALF_TRAIN - 1)}
            outward={-outward}
            target={`${id}/door-${side}-`}
            label={t("Train door, {side},", { side: words(side) })}
          />
        );
      })}
    </g>
  );
}

/** The track on both sides of the platform, at a small scale. */
function Approach({ platform, trains, forward }: { platform: PlatformLayout; trains: NearTrain[]; forward: number }) {
  const centre_mm = (platform.start_mm + platform.end_mm) / 2;
  const along = (mm: number) => (forward * mm * STRIP.width) / 2 / STRIP.reach_mm;
  const x = (mm: number) => STRIP.width / 2 + along(mm - centre_mm);
  function arrow({ car, state, berth }: NearTrain): string {
    const [far, sense] = [along(senseOf(berth) * (car.body_ends_mm.at(-1) ?? 0)), forward * senseOf(berth)];
    const [head, tail, way] = state.backs_out ? [far, 0, -sense] : [0, far, sense];
    return `M${head + way * 3} 2l${-way * 5} -4H${tail}v8H${head - way * 2}z`;
  }
  const next = trains.find(
    ({ state, error_mm, berth, car }) =>
      !state.backs_out && error_mm < seenFrom(platform, berth).start_mm - car.nose_mm,
  );
  return (
    <g class="inert">
      <text class="muted end" x={STRIP.width} y={-15}>
        {next
          ? t("Next: {name} at {distance}, {speed}", {
              name: next.id,
              distance: distance(next.error_mm),
              speed: kmh(next.state.speed_mps),
            })
          : t("No train approaching")}
      </text>
      <path class="strip" d={`M0 2H${STRIP.width}`} />
      <rect class="strip-platform" {...span(x(platform.start_mm), x(platform.end_mm))} y={-6} height={16} />
      {trains
        .filter(({ berth, error_mm }) => Math.abs(fromMain(berth, error_mm) - centre_mm) < STRIP.reach_mm)
        .map((train) => (
          <path
            key={train.id}
            class="strip-train glide"
            style={shifted(x(fromMain(train.berth, train.error_mm)))}
            d={arrow(train)}
          />
        ))}
    </g>
  );
}
