import { clamp, KMH_PER_MPS } from "../format";
import { t } from "../language";
import { layout } from "../state/run";
import type { TrainState } from "../types";

const [SWEEP_DEGREES, RADIUS] = [250, 112];

export function Speedometer({ train }: { train: TrainState }) {
  const top_kmh = Math.ceil((layout.value?.car_types[train.car_type]?.max_speed_kmh ?? 80) / 20 + 0.5) * 20;
  const [speed, advised, permitted] = [
    Math.abs(train.speed_mps),
    train.atp.advised_mps ?? 0,
    train.atp.permitted_mps,
  ].map((mps) => mps * KMH_PER_MPS) as [number, number, number];
  const degrees = (kmh: number) => (clamp(kmh / top_kmh, 0, 1) - 0.5) * SWEEP_DEGREES;
  function point(kmh: number, radius: number): [number, number] {
    const angle = (degrees(kmh) * Math.PI) / 180;
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  }
  const arc = (from: number, to: number) =>
    to > from
      ? `M${point(from, RADIUS)}A${RADIUS} ${RADIUS} 0 ${Number(degrees(to) - degrees(from) > 180)} 1 ${point(to, RADIUS)}`
      : "";
  const ticks = Array.from({ length: top_kmh / 10 + 1 }, (_, n) => n * 10);
  return (
    <svg class="drawing speedometer" viewBox="-150 -128 300 250" aria-label={t("Speedometer")}>
      <path class="dial" d={arc(0, top_kmh)} />
      <path class="dial advised" d={arc(0, advised)} />
      <path class="dial margin" d={arc(advised, permitted)} />
      <path class="trip" transform={`rotate(${degrees(permitted)})`} d={`M0 ${-RADIUS - 11}v24`} />
      <path class="rule" d={ticks.map((kmh) => `M${point(kmh, RADIUS - 9)}L${point(kmh, RADIUS - 17)}`).join("")} />
      {ticks
        .filter((kmh) => kmh % (top_kmh > 140 ? 40 : 20) === 0)
        .map((kmh) => (
          <text key={kmh} class="tiny middle" x={point(kmh, RADIUS - 31)[0]} y={point(kmh, RADIUS - 31)[1] + 5}>
            {kmh}
          </text>
        ))}
      <path
        class="needle glide"
        style={{ transform: `rotate(${degrees(speed)}deg)` }}
        d={`M-4-30L0 ${12 - RADIUS}L4-30z`}
      />
      <circle class={`hub ${train.emergency_brake ? "tripped" : ""}`} r={36} />
      <text class="code middle" y={7} data-speed>
        {speed.toFixed(speed < 9.95 ? 1 : 0)}
      </text>
      <text class="tiny middle" y={25}>
        km/h
      </text>
      <text class="small middle" y={92}>
        {t("Cab signal {speed}", { speed: advised.toFixed(0) })}
      </text>
      <text class={`small middle ${train.emergency_brake ? "alarm-text" : ""}`} y={113}>
        {train.emergency_brake
          ? `▲ ${t("Emergency brake")}`
          : t("ATP brakes at {speed}", { speed: permitted.toFixed(0) })}
      </text>
    </svg>
  );
}
