/** The station from above, one lane for each platform, laid as in the line view. */

import { bothNames, clipped, distance, kmh, words } from "../format";
import { say, t } from "../language";
import { places } from "../line/chart";
import { Device } from "../shell/Device";
import { platform as focused, type NearTrain, trainsAt } from "../state/focus";
import { frame, isShadow } from "../state/run";
import type { PlatformLayout, StationLayout } from "../types";
import { platformAlerts } from "./alerts";
import { DoorRow } from "./DoorRow";
import { carBodies, shifted, span } from "./shapes";

const WIDTH = 1440;
const LANE = 140;
const MARGIN_MM = 14_000;
const HALF_TRAIN = 19;
// From the track's centre line, towards the platform.
const PSD_LINE = 31;
const PLATFORM_BACK = 108;
const STRIP = { width: 400, reach_mm: 1_250_000 };

interface Geometry {
  /** 1 if trains run to the right, else -1. */
  forward: number;
  /** 1 if the platform is below the track, else -1. */
  outward: number;
  perMm: number;
  x: (mm: number) => number;
}

export function Mimic({ station }: { station: StationLayout }) {
  const longest_mm = Math.max(...station.platforms.map((p) => p.end_mm - p.start_mm));
  const perMm = WIDTH / (longest_mm + 2 * MARGIN_MM);
  const lanes = (places.value.stations.find((place) => place.station === station)?.platforms ?? [])
    .filter(({ platform }) => !isShadow.value || platform === focused.value)
    .toSorted((a, b) => a.lane - b.lane);
  return (
    <svg class="drawing" viewBox={`0 0 ${WIDTH} ${LANE * lanes.length}`} aria-label={t("Platforms, trains and doors")}>
      {lanes.map(({ platform, forward, outward }, index) => {
        const centre_mm = (platform.start_mm + platform.end_mm) / 2;
        const x = (mm: number) => WIDTH / 2 + forward * (mm - centre_mm) * perMm;
        const trackY = index * LANE + (outward > 0 ? LANE - PLATFORM_BACK - 2 : PLATFORM_BACK + 2);
        return (
          <g key={platform.slug} transform={`translate(0 ${trackY})`}>
            <Lane platform={platform} geometry={{ forward, outward, perMm, x }} />
          </g>
        );
      })}
    </svg>
  );
}

function Lane({ platform, geometry }: { platform: PlatformLayout; geometry: Geometry }) {
  const { forward, outward, perMm, x } = geometry;
  const state = frame.value?.platforms?.[platform.slug];
  const trains = trainsAt(platform);
  const deck = span(x(platform.start_mm), x(platform.end_mm));
  const deckTop = outward > 0 ? PSD_LINE : -PLATFORM_BACK;
  const textY = outward > 0 ? 83 : -81;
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
      <path class="rails" d={`M0 -8H${WIDTH}M0 8H${WIDTH}`} />
      {[30, WIDTH - 30].map((at) => (
        <path key={at} class="direction" d={`M${at - forward * 5} -5l${forward * 10} 5l${-forward * 10} 5z`} />
      ))}
      <Device target={platform.slug} label={t("Platform {name}", { name: platform.slug })} mark={[deck.x - 16, textY]}>
        <rect
          class={`deck ${platform === focused.value ? "focused" : ""}`}
          {...deck}
          y={deckTop}
          height={PLATFORM_BACK - PSD_LINE}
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
            `${state?.verdict ? t("Verdict {verdict}", { verdict: words(state.verdict) }) : t("Empty")} · ${psdsInWords(open, psds.length)}`}
        </text>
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
        .filter((_, index) => index % 4 === 0)
        .map((psd) => (
          <text key={psd.number} class="tiny middle" x={psd.x} y={outward * (PSD_LINE + 15) + 5}>
            {psd.number}
          </text>
        ))}
      <g transform={`translate(${deck.x + deck.width - STRIP.width - 20} ${textY + 6})`}>
        {!isShadow.value && <Approach platform={platform} trains={trains} forward={forward} />}
      </g>
      {trains
        .filter((train) => train.error_mm > platform.start_mm - 100_000 && train.error_mm < 400_000)
        .map((train) => (
          <TrainShape key={train.id} train={train} geometry={geometry} />
        ))}
    </>
  );
}

function psdsInWords(open: number, all: number): string {
  if (!open) return t("PSDs closed");
  return isShadow.value ? t("A PSD is open") : t("{open} of {all} PSDs open", { open, all });
}

function TrainShape({ train: { id, state, car, error_mm }, geometry }: { train: NearTrain; geometry: Geometry }) {
  const along = (mm: number) => geometry.forward * mm * geometry.perMm;
  const bodies = carBodies(car);
  const doors = car.door_positions_mm.map((mm, index) => ({
    number: index + 1,
    x: along(mm),
    width: Math.abs(along(car.door_width_mm)) * 1.5,
  }));
  const middle = (index: number) => along(((bodies[index]?.front_mm ?? 0) + (bodies[index]?.rear_mm ?? 0)) / 2);
  const cab_mm = state.backs_out ? (bodies.at(-1)?.rear_mm ?? 0) + 1000 : car.nose_mm - 1000;
  // A side keeps its name when the train changes ends.
  const right = state.changed_ends === state.backs_out ? geometry.forward : -geometry.forward;
  return (
    <g class="glide" style={shifted(geometry.x(error_mm))}>
      <Device
        target={id}
        label={t("Train {name}", { name: id })}
        mark={[along(car.nose_mm) + geometry.forward * 14, 0]}
      >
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
        <path class="cab" d={`M${along(cab_mm)} -12v24`} />
        <text class="strong middle" x={middle(0)} y={6}>
          {clipped(id, 10)}
        </text>
        <text class="middle" x={middle(1)} y={6}>
          {!isShadow.value && kmh(state.speed_mps)}
        </text>
        {state.emergency_brake && (
          <text class="alarm-text middle" x={middle(2)} y={6}>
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
  function arrow(far: number, backsOut: boolean): string {
    const [head, tail, way] = backsOut ? [far, 0, -forward] : [0, far, forward];
    return `M${head + way * 3} 2l${-way * 5} -4H${tail}v8H${head - way * 2}z`;
  }
  const next = trains.find((train) => !train.state.backs_out && train.error_mm < platform.start_mm - train.car.nose_mm);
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
        .filter((train) => Math.abs(train.error_mm - centre_mm) < STRIP.reach_mm)
        .map(({ id, car, error_mm, state }) => (
          <path
            key={id}
            class="strip-train glide"
            style={shifted(x(error_mm))}
            d={arrow(along(car.body_ends_mm.at(-1) ?? 0), state.backs_out)}
          />
        ))}
    </g>
  );
}
