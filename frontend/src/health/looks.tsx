/** How a finding and a small trend show. Only a finding has colour, and it also has a sign and a word. */

import { query } from "../api";
import { nameOf } from "../format";
import { t } from "../language";
import type { Judged, Measure, Ranked } from "./types";

export const MEASURES: Record<Measure, string> = {
  closing: t("Closing time"),
  opening: t("Opening time"),
  reopenings: t("Reopenings"),
};
const [WIDTH, HEIGHT] = [72, 18];
// A sound door's trend should look flat, so no scale is finer than this.
const LEAST_SPAN = { seconds: 0.3, percent: 20 };

export const platformName = ({ platform, name, name_ko }: Ranked) => nameOf({ slug: platform, name, name_ko });

export const isSame = (one: Ranked, other?: Ranked) =>
  one.line === other?.line && one.platform === other.platform && one.is_simulated === other.is_simulated;

export const choicesOf = ({ line, platform, is_simulated }: Ranked) => ({
  line,
  platform,
  simulated: is_simulated ? "1" : null,
});

export const pathOf = ({ line, platform, is_simulated }: Ranked, part = "", door?: number) =>
  `/health/${line}/${platform}${part}${query({ simulated: is_simulated, door })}`;

export const seconds = (time_s: number) => `${time_s.toFixed(2).replace("-", "−")} s`;

export const span = ({ first_day, last_day }: { first_day: string; last_day: string }) =>
  first_day === last_day ? first_day : `${first_day} – ${last_day}`;

export function changeOf(judged: Judged): string {
  if (judged.trend_of === "reopenings") return `${Math.round(judged.reopenings.percent ?? 0)}%`;
  const change_s = judged[judged.trend_of].change_s;
  if (change_s === null) return "–";
  return Math.abs(change_s) < 0.005 ? seconds(0) : `${change_s > 0 ? "+" : ""}${seconds(change_s)}`;
}

export function Finding({ of }: { of: Judged }) {
  if (!of.finding) return null;
  return (
    <mark data-finding={of.finding}>{of.finding === "slowing" ? `▲ ${t("slowing")}` : `◆ ${t("reopening")}`}</mark>
  );
}

export const SimulatedTag = ({ of }: { of: Ranked }) =>
  of.is_simulated ? <span class="tag">{t("Simulated log")}</span> : null;

export function SmallTrend({ of }: { of: Judged }) {
  const points = of.trend.flatMap((value, at) => (value === null ? [] : [[at, value] as const]));
  const least = LEAST_SPAN[of.trend_of === "reopenings" ? "percent" : "seconds"];
  const values = points.map(([, value]) => value);
  const low = Math.min(-least / 5, ...values);
  const high = Math.max(low + least, ...values);
  const x = (at: number) => 3 + ((WIDTH - 6) * at) / Math.max(1, of.trend.length - 1);
  const y = (value: number) => HEIGHT - 3 - ((HEIGHT - 6) * (value - low)) / (high - low);
  const last = points.at(-1);
  return (
    <svg
      class={`small-trend ${of.finding ? "found" : ""}`}
      viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
      role="img"
      aria-label={`${MEASURES[of.trend_of]}: ${changeOf(of)}`}
    >
      <path class="nought" d={`M0 ${y(0)}H${WIDTH}`} />
      <polyline points={points.map(([at, value]) => `${x(at)},${y(value)}`).join(" ")} />
      {last && <circle cx={x(last[0])} cy={y(last[1])} r={2} />}
    </svg>
  );
}
