import { say, t } from "../language";
import { useFetched } from "../state/fetched";
import { liveFrame, runId } from "../state/run";
import { steady } from "../state/steady";

const ASK_EVERY_MS = 10_000;
const version = steady(() => liveFrame.value?.field?.time ?? "");

/** What was left out of a log, or taken on trust. */
export function LogWarnings({ of }: { of: string[] | undefined }) {
  if (!of?.length) return null;
  return (
    <ul class="log-warnings" aria-label={t("Warnings about the log")}>
      {of.map((warning) => (
        <li key={warning}>{say(warning)}</li>
      ))}
    </ul>
  );
}

/** Those of the shadow that is shown, behind a button. */
export function FeedWarnings() {
  const warnings = useFetched<string[]>(`/shadows/${runId.value}/warnings`, version.value, ASK_EVERY_MS);
  if (!warnings?.length) return null;
  return (
    <details class="feed-warnings">
      <summary>
        {t("Warnings about the log")} ({warnings.length})
      </summary>
      <LogWarnings of={warnings} />
    </details>
  );
}
