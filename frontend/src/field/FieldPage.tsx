/** Uploads a real platform's log, or opens a live feed for one. */

import { useSignal } from "@preact/signals";
import { query, upload } from "../api";
import { bothNames, clock, dateAndTime, nameOf } from "../format";
import { t } from "../language";
import { filledIn, Options } from "../shell/fields";
import { Link } from "../shell/Link";
import { Headings, Panel, Scrolls } from "../shell/Panel";
import { statusText } from "../shell/RunControls";
import { useFetched } from "../state/fetched";
import { go } from "../state/route";
import { mayOperate, whyFailed } from "../state/session";
import type { Named, Run, StationLayout } from "../types";

export function FieldPage() {
  const shadows = useFetched<{ runs: Run[] }>("/runs?is_shadow=true&limit=200")?.runs;
  return (
    <main class="field-page">
      <Panel title={t("Hold a real platform against the twin")} area="start">
        {mayOperate.value ? <Start /> : <p class="note">{t("Only operators and engineers can start a run.")}</p>}
      </Panel>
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
    </main>
  );
}

function Start() {
  const [picked, failure, isBusy] = [useSignal<string | null>(null), useSignal(""), useSignal(false)];
  const lines = useFetched<Named[]>("/lines") ?? [];
  const line = picked.value ?? lines[0]?.slug;
  const stations = useFetched<{ stations: StationLayout[] }>(line ? `/lines/${line}` : null)?.stations ?? [];
  async function submit(event: SubmitEvent) {
    const form = event.currentTarget as HTMLFormElement;
    const { file: _, ...choices } = filledIn(event);
    const live = (event.submitter as HTMLButtonElement | null)?.value === "live";
    isBusy.value = true;
    try {
      const path = `/shadows${query({ ...choices, live })}`;
      go(`/runs/${(await upload<Run>(path, live ? null : new FormData(form))).id}`);
    } catch (error) {
      [failure.value, isBusy.value] = [whyFailed(error), false];
    }
  }
  return (
    <form onSubmit={submit}>
      <p class="note">
        {t(
          "A field log has a row for each change, with the columns time, sensor_code, psd_closed and train_doors_closed, and optionally laser_mm, car_type and verdict. The twin only listens: it commands nothing.",
        )}
      </p>
      <div class="entries">
        <div class="entry wide-entry">
          <label for="line">{t("Line")}</label>
          <select id="line" name="line" value={line} onChange={(event) => (picked.value = event.currentTarget.value)}>
            <Options of={lines.map((each) => [each.slug, nameOf(each)])} />
          </select>
        </div>
        <div class="entry wide-entry">
          <label for="platform">{t("Platform")}</label>
          <select id="platform" name="platform" required>
            <Options
              of={stations.flatMap((at) => at.platforms.map(({ slug }) => [slug, `${bothNames(at)}: ${slug}`]))}
            />
          </select>
        </div>
        <div class="entry wide-entry">
          <label for="file">{t("Field log (CSV or xlsx)")}</label>
          <input id="file" name="file" type="file" required />
        </div>
        <div class="entry">
          <label for="silence_s">{t("Silent after a gap of (s)")}</label>
          <input id="silence_s" name="silence_s" type="number" min={15} defaultValue={900} />
        </div>
        <button type="submit" class="primary" disabled={isBusy.value}>
          {t("Check the log")}
        </button>
        <button type="submit" value="live" formnovalidate disabled={isBusy.value}>
          {t("Open a live feed")}
        </button>
        <p class="errors" role="alert">
          {failure.value}
        </p>
      </div>
    </form>
  );
}
