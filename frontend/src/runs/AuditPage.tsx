import { query } from "../api";
import { clock, dateAndTime } from "../format";
import { ofScenario, say, t } from "../language";
import { actionInWords, fieldsInWords } from "../shell/fields";
import { Link } from "../shell/Link";
import { Chooser, Headings, Scrolls } from "../shell/Panel";
import { useFetcher } from "../state/fetched";
import { chosen } from "../state/route";
import { catalogue, whyFailed } from "../state/session";
import type { Action, AuditEntry } from "../types";
import { filterBy, offset, PAGE_SIZE, Pager, useRefresh } from "./Pager";

const HEADINGS = [t("Time"), t("User"), t("Did"), t("Details"), t("Run"), t("Simulated")];

export function AuditPage() {
  const filters = Object.fromEntries(["run_id", "user", "deed"].map((name) => [name, chosen(name)]));
  const list = useFetcher<{ entries: AuditEntry[]; count: number }>(
    `/audit${query({ ...filters, offset: offset(), limit: PAGE_SIZE })}`,
    useRefresh(),
    150,
  );
  const [page, failure] = [list.answer.value, list.failure.value];
  const deeds = Object.fromEntries(Object.entries(catalogue.value.deeds).map(([deed, label]) => [deed, say(label)]));
  return (
    <main class="page panel">
      <search class="filters">
        <input
          type="search"
          aria-label={t("User")}
          placeholder={t("A user's whole name")}
          value={filters.user ?? ""}
          onInput={(event) => filterBy("user")(event.currentTarget.value || null)}
        />
        <Chooser
          label={t("Did")}
          options={[["", t("Anything")], ...Object.entries(deeds)]}
          chosen={filters.deed}
          onChoose={filterBy("deed")}
        />
        {filters.run_id && (
          <button type="button" onClick={() => filterBy("run_id")(null)}>
            {t("Show all runs")}
          </button>
        )}
      </search>
      <Scrolls label={t("Entries, newest first")}>
        {failure && <mark role="alert">{whyFailed(failure)}</mark>}
        <table class="listing">
          <Headings of={HEADINGS} />
          <tbody>
            {page?.entries.map((entry) => (
              <tr key={entry.id} data-deed={entry.deed}>
                <td class="tight">{dateAndTime(entry.at)}</td>
                <td>{entry.user}</td>
                <td>{deeds[entry.deed]}</td>
                <td>{detailsOf(entry)}</td>
                <td>{ofScenario(entry.run_name)}</td>
                <td>
                  {entry.run_id && (
                    <Link to={`/runs/${entry.run_id}?t=${entry.sim_s}`} title={t("Replay this moment")}>
                      {clock(entry.sim_s, 1)}
                    </Link>
                  )}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
        {page?.entries.length === 0 && <p class="nothing">{t("No entry matches.")}</p>}
      </Scrolls>
      <Pager count={page?.count} />
    </main>
  );
}

function detailsOf({ deed, details }: AuditEntry): string {
  if (deed === "action") return actionInWords(details as Action);
  if (details.day || details.log) {
    const source = details.is_simulated && t("Simulated log");
    return [details.door, details.day, details.note, details.log, source].filter(Boolean).join(", ");
  }
  if (details.changed) return String(details.changed).split(", ").map(say).join(", ");
  const title = catalogue.value.alarms[details.kind ?? ""]?.title;
  return [title && `${details.subject}: ${say(title)}`, fieldsInWords(details)].filter(Boolean).join(", ");
}
