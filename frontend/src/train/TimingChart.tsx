/** The door signals against time, as a logic analyser shows them. */

import { useSignal } from "@preact/signals";
import { clock, minutes } from "../format";
import { t } from "../language";
import { Canvas, pointerX } from "../shell/Canvas";
import { Panel, Segments } from "../shell/Panel";
import type { Size } from "../shell/useSize";
import type { Doors, Sample } from "../types";

const WINDOWS = { 15: t("{n} s", { n: 15 }), ...minutes(1, 3, 10) };
const [NAMES, VALUES, AXIS] = [138, 34, 20];
const TICKS_S = [1, 2, 5, 10, 30, 60, 120];

type Channel = [name: string, isHigh: (sample: Sample) => boolean];

const isOpen = (doors: Doors | undefined) => Boolean(doors?.open_percent.length);
const DOORS: Channel[] = [
  [t("PSDs open"), ({ platform }) => isOpen(platform?.psds)],
  [t("Train doors open"), ({ train }) => isOpen(train.doors.left) || isOpen(train.doors.right)],
];
const signal = (name: string): Channel => [
  name.replace("_", " "),
  ({ train }) => train.driving === "driverless" && train.signals.includes(name),
];
const relay = (name: string): Channel => [
  name,
  ({ train }) => train.driving === "manual" && Boolean(train.relays[name]),
];
const CHANNELS: Record<Sample["train"]["driving"], Channel[]> = {
  driverless: [...["PSC", "DMC", "DOA", "DOC", "DCC", "ZVR"].map(signal), ...DOORS, signal("START_ENABLE")],
  manual: [
    ...DOORS,
    ...["DOR1", "DOR2", "K2", "K2T", "DIR", "DIRM"].map(relay),
    [t("Door lamp"), ({ train }) => train.driving === "manual" && train.lamp_lit],
  ],
};

export function TimingPanel({ area, samples }: { area: string; samples: Sample[] }) {
  const window = useSignal("60");
  const windows = (
    <Segments<string> choices={WINDOWS} chosen={window.value} onChoose={(next) => (window.value = next)} />
  );
  return (
    <Panel title={t("Door signals")} area={area} aside={windows}>
      <Canvas label={t("Timing chart")}>
        {(size) => <Waves samples={samples} window_s={Number(window.value)} size={size} />}
      </Canvas>
    </Panel>
  );
}

function Waves({ samples, window_s, size: { width, height } }: { samples: Sample[]; window_s: number; size: Size }) {
  const cursorX = useSignal<number | null>(null);
  const last = samples.at(-1);
  if (!last) return null;
  const [from_s, perS] = [last.t_s - window_s, (width - NAMES - VALUES) / window_s];
  const x = (t_s: number) => NAMES + Math.max(0, t_s - from_s) * perS;
  const shown = samples.slice(
    Math.max(
      0,
      samples.findLastIndex(({ t_s }) => t_s <= from_s),
    ),
  );
  const cursor_s = cursorX.value === null ? null : from_s + (cursorX.value - NAMES) / perS;
  const read = cursor_s === null ? last : shown.findLast(({ t_s }) => t_s <= cursor_s);
  const channels = CHANNELS[last.train.driving];
  const row = (height - AXIS) / channels.length;
  const tick_s = TICKS_S.find((s) => s * perS > 60) ?? 300;
  const ticks_s = Array.from(
    { length: window_s / tick_s + 1 },
    (_, n) => (Math.ceil(from_s / tick_s) + n) * tick_s,
  ).filter((t_s) => t_s >= 0 && t_s <= last.t_s);
  return (
    <>
      <path class="grid" d={ticks_s.map((t_s) => `M${x(t_s)} 0V${height - AXIS}`).join("")} />
      {ticks_s.map((t_s) => (
        <text key={t_s} class="tiny middle" x={x(t_s)} y={height - 4}>
          {clock(t_s)}
        </text>
      ))}
      {channels.map(([name, isHigh], index) => {
        const [low, rise] = [(index + 0.85) * row, row * 0.62];
        const y = (sample: Sample) => (isHigh(sample) ? low - rise : low);
        const edges = shown.filter((sample, at) => at > 0 && y(sample) !== y(shown[at - 1] ?? sample));
        const first = shown[0] ?? last;
        const wave = `V${y(first)}${edges.map((edge) => `H${x(edge.t_s)}V${y(edge)}`).join("")}H${x(last.t_s)}`;
        return (
          <g key={name} data-channel={name} data-edges={edges.map(({ t_s }) => t_s).join(" ")}>
            <text class="small" y={low - rise / 2 + 5}>
              {name}
            </text>
            <path class="wave-fill" d={`M${x(first.t_s)} ${low}${wave}V${low}z`} />
            <path class="wave" d={`M${x(first.t_s)} ${y(first)}${wave}`} />
            <text class="chip-text end" x={width - 8} y={low - rise / 2 + 5} data-level>
              {read ? Number(isHigh(read)) : "–"}
            </text>
          </g>
        );
      })}
      {cursor_s !== null && (
        <>
          <path class="cursor" d={`M${x(cursor_s)} 0V${height - AXIS}`} />
          <rect class="chip" x={x(cursor_s) - 38} y={height - AXIS} width={76} height={AXIS - 1} />
          <text class="chip-text middle" x={x(cursor_s)} y={height - 5}>
            {clock(Math.max(0, cursor_s), 2)}
          </text>
        </>
      )}
      <rect
        class="hit"
        x={NAMES}
        width={window_s * perS}
        height={height}
        onPointerMove={(event) => (cursorX.value = pointerX(event))}
        onPointerLeave={() => (cursorX.value = null)}
      />
    </>
  );
}
