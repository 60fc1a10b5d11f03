import { say, t } from "../language";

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
