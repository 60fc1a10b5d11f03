import { useSignal } from "@preact/signals";
import { query, upload } from "../api";
import { clock, dateAndTime, nameOf } from "../format";
import { ofScenario, t } from "../language";
import { FileButton } from "../shell/FileButton";
import type { Option } from "../shell/fields";
import { Link } from "../shell/Link";
import { Chooser, Headings, Scrolls } from "../shell/Panel";
import { STATUS_NAMES, statusText } from "../shell/RunControls";
import { useFetched, useFetcher } from "../state/fetched";
import { chosen, go } from "../state/route";
import { attempt, complaint, mayOperate, whyFailed } from "../state/session";
import type { Named, Run } from "../types";
import { filterBy, offset, PAGE_SIZE, Pager, useRefresh } from "./Pager";

const FILTERS = ["search", "status", "line", "passed"];
const HEADINGS = [t("Pick"), t("Name"), t("Line"), t("Status"), t("Result"), t("Simulated"), t("Started"), t("By"), ""];
const RESULTS: Option[] = [
  ["", t("Any result")],
  ["true", t("passed")],
  ["false", t("not passed")],
];

export function RunsPage() {
  const filters = Object.fromEntries(FILTERS.map((name) => [name, chosen(name)]));
  const list = useFetcher<{ runs: Run[]; count: number }>(
    `/runs${query({ ...filters, offset: offset(), limit: PAGE_SIZE })}`,
    useRefresh(),
    150,
  );
  const [page, failure] = [list.answer.value, list.failure.value];
  const lines = useFetched<Named[]>("/lines")?.map((line): Option => [line.slug, nameOf(line)]) ?? [];
  const picked = useSignal<string[]>([]);
  const [first, second] = picked.value;
  return (
    <main class="page panel">
      <search class="filters">
        <input
          type="search"
          aria-label={t("Search")}
          placeholder={t("Search by name, line or user")}
          maxLength={200}
          value={filters.search ?? ""}
          onInput={(event) => filterBy("search")(event.currentTarget.value || null)}
        />
        <Chooser
          label={t("Status")}
          options={[["", t("Any status")], ...Object.entries(STATUS_NAMES)]}
          chosen={filters.status}
          onChoose={filterBy("status")}
        />
        <Chooser
          label={t("Line")}
          options={[["", t("Any line")], ...lines]}
          chosen={filters.line}
          onChoose={filterBy("line")}
        />
        <Chooser label={t("Result")} options={RESULTS} chosen={filters.passed} onChoose={filterBy("passed")} />
        <button
          type="button"
          class="far"
          disabled={!second}
          onClick={() => go(`/runs/${first}?view=compare&with=${second}`)}
        >
          {t("Compare the two picked")}
        </button>
        {mayOperate.value && <FileButton label={t("Run a file")} onPick={runFile} />}
        {mayOperate.value && (
          <Link class="button primary" to="/runs/new">
            {t("New run")}
          </Link>
        )}
      </search>
      <Scrolls label={t("List of runs")}>
        {failure && <mark role="alert">{whyFailed(failure)}</mark>}
        {complaint.value && <mark role="alert">{complaint.value}</mark>}
        <table class="listing">
          <Headings of={HEADINGS} />
          <tbody>
            {page?.runs.map((run) => (
              <Row
                key={run.id}
                run={run}
                isPicked={picked.value.includes(run.id)}
                onPick={(on) =>
                  (picked.value = on ? [...picked.value, run.id].slice(-2) : picked.value.filter((id) => id !== run.id))
                }
              />
            ))}
          </tbody>
        </table>
        {page?.runs.length === 0 && <p class="nothing">{t("No run matches.")}</p>}
      </Scrolls>
      <Pager count={page?.count} />
    </main>
  );
}

async function runFile(file: File) {
  const started = await attempt(upload<Run>("/runs", file));
  if (started) go(`/runs/${started.id}${started.speed ? "" : "?t=0"}`);
}

function Row({ run, isPicked, onPick }: { run: Run; isPicked: boolean; onPick: (on: boolean) => unknown }) {
  const name = ofScenario(run.name) || run.id;
  return (
    <tr>
      <td class="tight">
        <input
          type="checkbox"
          aria-label={`${t("Pick")}: ${name}`}
          checked={isPicked}
          disabled={run.is_shadow}
          onChange={(event) => onPick(event.currentTarget.checked)}
        />
      </td>
      <td>
        <Link to={`/runs/${run.id}`}>{name}</Link>
        {run.is_shadow && <span class="note"> · {t("field log")}</span>}
        {run.branched_s !== null && (
          <span class="note"> · {t("a branch from {time}", { time: clock(run.branched_s) })}</span>
        )}
      </td>
      <td>{run.line}</td>
      <td>{run.status === "failed" ? <mark>{statusText(run.status)}</mark> : statusText(run.status)}</td>
      <td>{run.passed === null ? "" : run.passed ? `✓ ${t("passed")}` : <mark>▲ {t("not passed")}</mark>}</td>
      <td>{clock(run.sim_s)}</td>
      <td>{dateAndTime(run.created_at)}</td>
      <td>{run.is_demo ? t("demonstration") : run.created_by}</td>
      <td class="tight links">
        {mayOperate.value && !run.is_shadow && <Link to={`/runs/new?from=${run.id}`}>{t("Edit a copy")}</Link>}
        <Link to={`/audit?run_id=${run.id}`}>{t("Audit log")}</Link>
      </td>
    </tr>
  );
}
