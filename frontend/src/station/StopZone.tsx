/** The front of the train at the stop mark: a plan with the laser, and each sensor group magnified. */

import { grouped, signed } from "../format";
import { t } from "../language";
import { Device } from "../shell/Device";
import { type NearTrain, trainsAt } from "../state/focus";
import { frame, isShadow } from "../state/run";
import type { PlatformLayout, PlatformState } from "../types";
import { carBodies, shifted, span } from "./shapes";

const WIDTH = 940;
const PLAN = { centreY: 52, perMmAcross: 0.019 };
const LENS = { top: 134, width: 330, height: 150, gap: 14 };
const REAR_SENSOR = 8;
// The plan reaches at least this far past the front sensors.
const BEYOND_MM = 2800;

interface Props {
  platform: PlatformLayout;
  state: PlatformState | undefined;
  train: NearTrain | undefined;
}

export function StopZone({ platform }: { platform: PlatformLayout }) {
  const state = frame.value?.platforms?.[platform.slug];
  const shown = { platform, state, train: trainsAt(platform).find((train) => train.id === state?.train) };
  return (
    <svg class="drawing" viewBox={`0 0 ${WIDTH} 290`} aria-label={t("Stop zone")}>
      <Plan {...shown} />
      <Lens {...shown} left={0} firstBit={0} centre_mm={platform.middle_group_mm} title={t("Middle group")} />
      <Lens
        {...shown}
        left={LENS.width + LENS.gap}
        firstBit={4}
        centre_mm={platform.front_group_mm}
        title={t("Front group")}
      />
      <g transform={`translate(${2 * (LENS.width + LENS.gap)} ${LENS.top})`}>
        <Code {...shown} />
      </g>
    </svg>
  );
}

function isOn(state: PlatformState | undefined, bit: number): boolean {
  return Boolean(bit === REAR_SENSOR ? state?.rear_sensor : ((state?.sensor_code ?? 0) >> bit) & 1);
}

/** A shadow's log may lack the sensors, or a good sample of one. */
function isKnown(state: PlatformState | undefined, name: string): boolean {
  return state?.has_sensors !== false && !state?.unknown?.some((each) => each === name || each === "sensor_code");
}

function Plan({ platform, state, train }: Props) {
  const { laser } = platform;
  const from_mm = Math.min(platform.middle_group_mm, laser?.first_mm ?? 0) - 3000;
  const perMm = WIDTH / (Math.max(laser?.position_mm ?? 0, platform.front_group_mm + BEYOND_MM) + 2500 - from_mm);
  const x = (mm: number) => (mm - from_mm) * perMm;
  const y = (across_mm: number) => PLAN.centreY + across_mm * PLAN.perMmAcross;
  const half = ((train?.car.width_mm ?? 3120) / 2) * PLAN.perMmAcross;
  return (
    <svg width={WIDTH} height={LENS.top} aria-label={t("From above")}>
      <path class="rails" d={`M0 ${y(-718)}H${WIDTH}M0 ${y(718)}H${WIDTH}`} />
      {[platform.middle_group_mm, platform.front_group_mm].map((centre_mm, index) => (
        <path
          key={centre_mm}
          class="lens-cone"
          d={`M${x(centre_mm - 900)} 8H${x(centre_mm + 900)}V96L${index * (LENS.width + LENS.gap) + LENS.width} ${LENS.top}h${-LENS.width}L${x(centre_mm - 900)} 96z`}
        />
      ))}
      {platform.sensors.slice(0, REAR_SENSOR).map((sensor) => (
        <path key={sensor.name} class="beam thin" d={`M${x(sensor.position_mm)} 8V96`} />
      ))}
      <rect
        class="tolerance"
        {...span(x(-platform.tolerance_mm), x(platform.tolerance_mm))}
        y={y(0) + half + 3}
        height={11}
      />
      <path class="stop-mark" d={`M${x(0)} ${y(0) + half + 4}l6 10h-12z`} />
      <text class="muted end" x={x(-platform.tolerance_mm) - 6} y={y(0) + half + 16}>
        {t("Stop mark")}
      </text>
      {laser && <Laser platform={platform} state={state} train={train} x={x} y={y} />}
      {train && (
        <g key={train.id} class="glide inert" style={shifted(x(train.error_mm))}>
          {carBodies(train.car).map(({ front_mm, rear_mm }, index) => (
            <g key={front_mm}>
              <rect class="car" {...span(front_mm * perMm, rear_mm * perMm)} y={y(0) - half} height={2 * half} rx={5} />
              <text class="muted middle" x={((front_mm + rear_mm) / 2) * perMm} y={y(0) + 5}>
                {t("Car {number}", { number: index + 1 })}
              </text>
            </g>
          ))}
          {train.car.door_positions_mm.map((mm) => (
            <path
              key={mm}
              class="plan-door"
              d={`M${(mm - train.car.door_width_mm / 2) * perMm} ${y(0) + half - 2}h${train.car.door_width_mm * perMm}`}
            />
          ))}
          <path class="door-centre" d={`M0 ${y(0) + half - 16}v16`} />
        </g>
      )}
    </svg>
  );
}

type Scale = (mm: number) => number;

function Laser({ platform, state, train, x, y }: Props & { x: Scale; y: Scale }) {
  const { laser } = platform;
  if (!laser) return null;
  const [first_mm, last_mm] = [laser.first_mm + platform.front_group_mm, laser.last_mm + platform.front_group_mm];
  const across = (mm: number) => y(((mm - first_mm) / (last_mm - first_mm) - 0.5) * laser.sweep_mm);
  const [headX, headY] = [x(laser.position_mm), across(laser.position_mm)];
  const nose_mm = train ? train.error_mm + train.car.nose_mm : first_mm;
  // Past the last reading, the beam ends on the side of the train.
  const end_mm = Math.max(first_mm, Math.min(nose_mm, last_mm));
  const failed = state?.failed_units.includes("laser");
  const range_mm = state?.laser_range_mm ?? null;
  return (
    <Device target={platform.slug} label={t("Laser")}>
      {!failed && (
        <path
          class={`laser-beam ${range_mm === null ? "" : "hitting"}`}
          d={`M${headX} ${headY}L${x(end_mm)} ${across(end_mm)}`}
        />
      )}
      <rect class="unit" x={headX} y={headY - 8} width={26} height={16} rx={2} />
      <text class={`end ${failed ? "alarm-text" : "muted"}`} x={WIDTH - 4} y={headY + 28}>
        {failed
          ? `▲ ${t("Laser failed")}`
          : `${t("Laser")}: ${range_mm === null ? (isShadow.value ? "–" : t("no echo")) : `${grouped(range_mm)} mm`}`}
      </text>
    </Device>
  );
}

function Lens({
  platform,
  state,
  train,
  left,
  firstBit,
  centre_mm,
  title,
}: Props & { left: number; firstBit: number; centre_mm: number; title: string }) {
  const sensors = platform.sensors.slice(firstBit, firstBit + 4);
  const perMm = LENS.width / 2 / (Math.max(...sensors.map((sensor) => Math.abs(sensor.offset_mm))) * 1.3);
  const x = (offset_mm: number) => LENS.width / 2 + offset_mm * perMm;
  return (
    <svg x={left} y={LENS.top} width={LENS.width} height={LENS.height} aria-label={title}>
      <rect class="lens" width={LENS.width} height={LENS.height} />
      {train && (
        <g key={train.id} class="glide inert" style={shifted(x(train.error_mm - centre_mm))}>
          {carBodies(train.car).map(({ front_mm, rear_mm }) => (
            <rect key={front_mm} class="car" {...span(front_mm * perMm, rear_mm * perMm)} y={34} height={44} />
          ))}
        </g>
      )}
      <text class="muted middle" x={LENS.width / 2} y={20}>
        {title}
      </text>
      {sensors.map(({ name, offset_mm }, index) => {
        const on = isKnown(state, name) && isOn(state, firstBit + index);
        // Spread apart, since two sensors may stand too close for their labels.
        const labelX = LENS.width * ([0.1, 0.3, 0.7, 0.9][index] ?? 0);
        return (
          <g key={name}>
            <path class="beam" d={`M${x(offset_mm)} ${on ? 78 : 26}V86L${labelX} 97`} />
            <Sensor platform={platform} state={state} bit={firstBit + index} x={labelX} y={110} />
            <text class="tiny middle" x={labelX} y={142}>
              {signed(offset_mm)}
            </text>
          </g>
        );
      })}
    </svg>
  );
}

function Sensor({ platform, state, bit, x, y }: Omit<Props, "train"> & { bit: number; x: number; y: number }) {
  const name = platform.sensors[bit]?.name ?? "";
  const known = isKnown(state, name);
  const on = known && isOn(state, bit);
  const suspect = state?.suspects.includes(name);
  return (
    <Device
      target={`${platform.slug}/${name}`}
      label={`${t("Sensor {name}", { name })}: ${known ? (on ? "ON" : "OFF") : t("not known")}${suspect ? `, ${t("suspect")}` : ""}`}
      mark={[x + 22, y - 17]}
    >
      <rect
        class={`chip ${on ? "on" : ""} ${suspect ? "suspect" : ""}`}
        x={x - 31}
        y={y - 13}
        width={62}
        height={27}
        rx={3}
      />
      <text class={`chip-text middle ${on && !suspect ? "on" : ""}`} x={x} y={y + 6}>
        {name} {suspect || !known ? "?" : on ? t("on") : t("off")}
      </text>
    </Device>
  );
}

function Code({ platform, state }: Props) {
  const code = state?.sensor_code ?? 0;
  const bits = platform.sensors
    .slice(0, REAR_SENSOR)
    .map(({ name }, bit) => (isKnown(state, name) ? (code >> bit) & 1 : "?"))
    .reverse()
    .join("");
  const types = state?.car_types ?? [];
  const source = state?.car_type_by_radio ? t("by radio") : t("by sensors");
  const rows = [
    ["DMU", state?.distance_mm == null ? "–" : `${signed(state.distance_mm)} mm`],
    [
      t("Car type"),
      types.length === 1 ? `${types[0]}, ${source}` : types.length ? t("one of {n}", { n: types.length }) : "–",
    ],
  ];
  const right = WIDTH - 2 * (LENS.width + LENS.gap) - 4;
  return (
    <>
      <text class="muted" y={20}>
        {t("Sensor code")}
      </text>
      <text class="code end" x={right} y={26} data-sensor-code>
        {bits.includes("?") ? "?" : `0x${code.toString(16).toUpperCase().padStart(2, "0")}`}
      </text>
      <text class="muted" y={52}>
        F3 … Ma
      </text>
      <text class="bits end" x={right} y={52}>
        {bits.replace(/.{4}/, "$& ")}
      </text>
      {rows.map(([name, value], index) => (
        <g key={name} transform={`translate(0 ${80 + index * 27})`}>
          <text class="muted">{name}</text>
          <text class="end" x={right}>
            {value}
          </text>
        </g>
      ))}
      {state?.rear_sensor !== null && (
        <>
          <text class="muted" y={140}>
            {t("Last car")}
          </text>
          <Sensor platform={platform} state={state} bit={REAR_SENSOR} x={right - 31} y={134} />
        </>
      )}
    </>
  );
}
