/** The errors of first halts, a histogram for each car type or platform, with the tolerance. */

import { clamp, signed } from "../format";
import { t } from "../language";
import { Scrolls } from "../shell/Panel";
import type { StopGroup } from "../types";

export type Grouping = "car_type" | "platform";

const [REACH_MM, BIN_MM] = [900, 50];
const BINS = (2 * REACH_MM) / BIN_MM + 1;
const [WIDTH, HEIGHT] = [370, 112];

export function Histograms({ stops, by }: { stops: StopGroup[] | undefined; by: Grouping }) {
  if (!stops?.length) return <p class="nothing">{stops && t("No train has halted at a platform yet.")}</p>;
  const names = [...new Set(stops.map((group) => group[by]))].sort();
  return (
    <Scrolls label={t("Histograms")}>
      <div class="histograms">
        {names.map((name) => (
          <Histogram key={name} name={name} groups={stops.filter((group) => group[by] === name)} />
        ))}
      </div>
    </Scrolls>
  );
}

function Histogram({ name, groups }: { name: string; groups: StopGroup[] }) {
  const halts = groups.flatMap(({ errors_mm, tolerance_mm }) =>
    errors_mm.map((mm) => ({ mm, isInside: Math.abs(mm) <= tolerance_mm })),
  );
  const mean_mm = halts.reduce((sum, { mm }) => sum + mm, 0) / halts.length;
  const sd_mm = Math.sqrt(halts.reduce((sum, { mm }) => sum + (mm - mean_mm) ** 2, 0) / (halts.length - 1));
  const bins = Array.from({ length: BINS }, () => ({ inside: 0, outside: 0 }));
  for (const { mm, isInside } of halts) {
    const bin = bins[Math.round((clamp(mm, -REACH_MM, REACH_MM) + REACH_MM) / BIN_MM)];
    if (bin) bin[isInside ? "inside" : "outside"]++;
  }
  const [most, bar] = [Math.max(...bins.map(({ inside, outside }) => inside + outside)), WIDTH / BINS];
  const x = (mm: number) => ((mm + REACH_MM) / BIN_MM + 0.5) * bar;
  const block = (index: number, from: number, count: number) =>
    count
      ? `M${index * bar + 0.5} ${HEIGHT * (1 - (0.94 * from) / most)}h${bar - 1}v${(-HEIGHT * 0.94 * count) / most}h${1 - bar}z`
      : "";
  const limits_mm = [...new Set(groups.map(({ tolerance_mm }) => tolerance_mm))].flatMap((mm) => [-mm, mm]);
  const outside = halts.filter(({ isInside }) => !isInside).length;
  return (
    <figure data-histogram={name}>
      <figcaption>
        <b>{name}</b>
        <span>
          {t("n {n}, mean {mean}, SD {sd} mm", {
            n: halts.length,
            mean: signed(mean_mm),
            sd: halts.length > 1 ? sd_mm.toFixed(0) : "–",
          })}
        </span>
        {outside > 0 && <mark>▲ {t("{n} outside", { n: outside })}</mark>}
      </figcaption>
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT + 18}`} aria-hidden="true">
        <rect
          class="plot-ground"
          x={x(Math.min(...limits_mm))}
          width={x(Math.max(...limits_mm)) - x(Math.min(...limits_mm))}
          height={HEIGHT}
        />
        <path class="bin" d={bins.map(({ inside }, index) => block(index, 0, inside)).join("")} />
        <path
          class="bin outside"
          d={bins.map(({ inside, outside }, index) => block(index, inside, outside)).join("")}
        />
        <path class="rule" d={`M0 ${HEIGHT}H${WIDTH}M${x(0)} ${HEIGHT}v4`} />
        <path
          class="cursor"
          d={limits_mm.map((mm) => `M${x(mm)} 0V${HEIGHT + 4}`).join("")}
          data-tolerance={limits_mm.join(" ")}
        />
        {[Math.min(...limits_mm), 0, Math.max(...limits_mm)].map((mm) => (
          <text key={mm} class="axis-name middle" x={x(mm)} y={HEIGHT + 16}>
            {signed(mm)}
          </text>
        ))}
        <text class="axis-name" y={HEIGHT + 16}>
          ≤{signed(-REACH_MM)}
        </text>
        <text class="axis-name end" x={WIDTH} y={HEIGHT + 16}>
          ≥{signed(REACH_MM)}
        </text>
        <text class="axis-name" y={12}>
          {most}
        </text>
      </svg>
    </figure>
  );
}
