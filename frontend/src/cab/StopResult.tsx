/** How far from the mark the train came to rest: the truth, beside what the board said. */

import { clamp, clock, distance, nameOf, signed, words } from "../format";
import { t } from "../language";
import { Panel } from "../shell/Panel";
import { useEvents } from "../state/events";
import { platforms, stationOf } from "../state/focus";

const REACH_MM = 1200;
const EARLIER_HALTS = 3;

export function StopResult({ id }: { id: string }) {
  const [last, ...earlier] = useEvents({ kinds: ["halted"], owners: [id], most: EARLIER_HALTS + 1 }).toReversed();
  const [platform, station] = [
    platforms.value.find(({ slug }) => slug === last?.platform),
    stationOf(String(last?.platform)),
  ];
  if (!last || !platform || !station) {
    return (
      <Panel title={t("Stop error")} area="result">
        <p class="nothing">{t("It shows here when the train halts at a platform.")}</p>
      </Panel>
    );
  }
  const [error_mm, { tolerance_mm }] = [Number(last.error_mm), platform];
  const isInside = Math.abs(error_mm) <= tolerance_mm;
  const x = (mm: number) => (clamp(mm, -REACH_MM, REACH_MM) / REACH_MM) * 190;
  const judgement = isInside
    ? t("Within ±{mm} mm", { mm: tolerance_mm })
    : error_mm < 0
      ? t("Short of ±{mm} mm", { mm: tolerance_mm })
      : t("Past ±{mm} mm", { mm: tolerance_mm });
  return (
    <Panel title={t("Stop error")} area="result" aside={<span>{`${nameOf(station)}, ${clock(last.t_s)}`}</span>}>
      <div class="stop-result" aria-live="polite">
        <strong data-stop-error>{distance(error_mm)}</strong>
        <p>
          {isInside ? `✓ ${judgement}` : <mark>▲ {judgement}</mark>}
          {last.verdict && ` · ${t("Verdict {verdict}", { verdict: words(String(last.verdict)) })}`}
        </p>
        <svg viewBox="-200 -22 400 52" aria-hidden="true">
          <path class="rule" d="M-190 0H190M0-9V9" />
          <rect class="tolerance-band" x={x(-tolerance_mm)} y={-7} width={2 * x(tolerance_mm)} height={14} />
          {[-tolerance_mm, 0, tolerance_mm].map((mm) => (
            <text key={mm} class="tiny middle" x={x(mm)} y={25}>
              {signed(mm)}
            </text>
          ))}
          <path class="stop-mark" d={`M${x(error_mm)} 0l8-20h-16z`} />
        </svg>
        {earlier.length > 0 && (
          <small>
            {t("Before: {errors}", { errors: earlier.map((halt) => distance(Number(halt.error_mm))).join(" · ") })}
          </small>
        )}
      </div>
    </Panel>
  );
}
