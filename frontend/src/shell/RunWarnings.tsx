import { say, t } from "../language";
import { run } from "../state/run";

/** What the result of an ended run says beside its hazards. */
export function RunWarnings() {
  const { warnings = [], not_entered = [] } = run.value?.result ?? {};
  const lines = [
    ...warnings.map(say),
    ...not_entered.map(({ id, reason }) =>
      t("Train {name} never entered: {reason}", { name: id, reason: say(reason) }),
    ),
  ];
  if (lines.length === 0) return null;
  return (
    <ul class="run-warnings" aria-label={t("Warnings")} tabindex={0}>
      {lines.map((line) => (
        <li key={line}>▲ {line}</li>
      ))}
    </ul>
  );
}
