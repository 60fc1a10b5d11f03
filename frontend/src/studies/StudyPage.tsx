import { useSignal } from "@preact/signals";
import { post } from "../api";
import { grouped, hasEnded } from "../format";
import { ofScenario, say, t } from "../language";
import { useRefresh } from "../runs/Pager";
import { RunAfresh } from "../shell/RunAfresh";
import { statusText } from "../shell/RunControls";
import { useFetched, useFetcher } from "../state/fetched";
import { studyInAddress } from "../state/route";
import { attempt, complaint, mayOperate, whyFailed } from "../state/session";
import type { CampaignResult, Study, StudyTable } from "../types";
import { Campaign } from "./Campaign";
import { Matrix } from "./Matrix";
import { Measure } from "./Measure";

const PROGRESS_EVERY_MS = 700;

export function StudyPage() {
  return <Shown key={studyInAddress.value} path={`/studies/${studyInAddress.value}`} />;
}

function Shown({ path }: { path: string }) {
  const [turn, settled] = [useRefresh(PROGRESS_EVERY_MS), useSignal(false)];
  const asked = useFetcher<Study>(path, settled.value || turn);
  const [study, failure] = [asked.answer.value, asked.failure.value];
  const isOver = study !== undefined && hasEnded(study.status);
  if (isOver) settled.value = true;
  const result = useFetched<{ description: string; lines: string[]; tables: StudyTable[] }>(
    study?.result ? `${path}/tables` : null,
  );
  if (!study) return <main class="empty">{failure ? whyFailed(failure) : t("Loading…")}</main>;
  const grievance = complaint.value ?? (study.afresh ? "" : say(study.error ?? ""));
  return (
    <main class="study-page">
      <section class="panel" aria-label={t("Study")}>
        <div class="filters">
          <h2>{ofScenario(study.name)}</h2>
          <span data-status={study.status}>{statusText(study.status)}</span>
          {!isOver && (
            <>
              <progress aria-label={t("Cases")} max={study.planned_cases} value={study.done_cases} />
              {`${grouped(study.done_cases)} / ${grouped(study.planned_cases)}`}
            </>
          )}
          {!isOver && mayOperate.value && (
            <button type="button" class="far" onClick={() => attempt(post(`${path}/cancel`))}>
              {t("Cancel the study")}
            </button>
          )}
          {result && (
            <>
              <a class="button far" href={`/api/v1${path}/report.html`} download>
                {t("Report (HTML)")}
              </a>
              <a class="button" href={`/api/v1${path}/report.xlsx`} download>
                {t("Workbook (xlsx)")}
              </a>
            </>
          )}
        </div>
        {failure && <mark role="alert">{t("The server does not answer. Trying again…")}</mark>}
        {grievance && <mark role="alert">{grievance}</mark>}
        {study.afresh && <RunAfresh offer={study.afresh} />}
        {result && <p>{ofScenario(result.description)}</p>}
        {result?.lines.map((line) => (
          <p class="note" key={line}>
            {line}
          </p>
        ))}
      </section>
      {result && <Tables path={path} study={study} tables={result.tables} />}
    </main>
  );
}

function Tables({ path, study, tables }: { path: string; study: Study; tables: StudyTable[] }) {
  if (study.kind === "fault_matrix") return <Matrix path={path} tables={tables} />;
  if (study.kind === "campaign")
    return <Campaign path={path} result={study.result as CampaignResult} tables={tables} />;
  return tables.map((table) => <Measure key={table.key} path={path} table={table} />);
}
