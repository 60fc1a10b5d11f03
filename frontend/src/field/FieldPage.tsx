/** Uploads a real platform's log, or opens a live feed for one. */

import { useMemo } from "preact/hooks";
import { clock, dateAndTime } from "../format";
import { t } from "../language";
import { Link } from "../shell/Link";
import { Headings, Panel, Scrolls } from "../shell/Panel";
import { statusText } from "../shell/RunControls";
import { useFetched } from "../state/fetched";
import { mayOperate } from "../state/session";
import type { Run } from "../types";
import { Draft } from "./upload/draft";
import { PreviewPanel } from "./upload/PreviewPanel";
import { UploadForm } from "./upload/UploadForm";

export function FieldPage() {
  const draft = useMemo(() => new Draft(), []);
  return (
    <main class="field-page">
      <Panel title={t("Hold a real platform against the twin")} area="start">
        {mayOperate.value ? (
          <UploadForm draft={draft} />
        ) : (
          <p class="note">{t("Only operators and engineers can start a run.")}</p>
        )}
      </Panel>
      {draft.file.value ? <PreviewPanel draft={draft} /> : <Shadows />}
    </main>
  );
}

function Shadows() {
  const shadows = useFetched<{ runs: Run[] }>("/runs?is_shadow=true&limit=200")?.runs;
  return (
    <Panel title={t("Shadows")} area="list">
      <Scrolls label={t("Shadows")}>
        <table class="listing">
          <Headings of={[t("Name"), t("Line"), t("Status"), t("Result"), t("Length"), t("Started")]} />
          <tbody>
            {shadows?.map((run) => (
              <tr key={run.id}>
                <td>
                  <Link to={`/runs/${run.id}`}>{run.name}</Link>
                </td>
                <td>{run.line}</td>
                <td>{statusText(run.status)}</td>
                <td>
                  {run.passed === null ? "" : run.passed ? `✓ ${t("no findings")}` : <mark>▲ {t("findings")}</mark>}
                </td>
                <td>{clock(run.sim_s)}</td>
                <td>{dateAndTime(run.created_at)}</td>
              </tr>
            ))}
          </tbody>
        </table>
        {shadows?.length === 0 && <p class="nothing">{t("None yet.")}</p>}
      </Scrolls>
    </Panel>
  );
}
