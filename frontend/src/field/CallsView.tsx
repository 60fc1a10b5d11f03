import { clock, signed, words } from "../format";
import { t } from "../language";
import { Link } from "../shell/Link";
import { Headings, Panel, Scrolls } from "../shell/Panel";
import { useFetched } from "../state/fetched";
import { addressWith } from "../state/route";
import { liveFrame, runId } from "../state/run";
import { steady } from "../state/steady";
import type { FieldCall, ShadowResult } from "../types";
import { UncheckedPanel } from "./UncheckedPanel";

const MOST_SHOWN = 1000;
const version = steady(() => `${liveFrame.value?.event_count} ${liveFrame.value?.field?.late_rows}`);

function open(call: FieldCall, from_s: number | null, to_s: number | null) {
  if (from_s === null) return call.is_partial ? t("not seen") : <mark>▲ {t("stayed shut")}</mark>;
  if (call.is_partial) return t("seen in part");
  return to_s === null ? "…" : `${(to_s - from_s).toFixed((call.resolution_s ?? 0) < 0.75 ? 1 : 0)} s`;
}

const isSound = (verdict: string) => verdict === "good" || verdict === "unknown";

export function CallsView() {
  const result = useFetched<ShadowResult>(`/shadows/${runId.value}`, version.value, 1000);
  const tally = result && (
    <span>
      {t("{rows} rows, {late} late, {repeated} repeats dropped; {passed} trains opened no door", {
        rows: result.rows,
        late: result.late_rows,
        repeated: result.repeated_rows,
        passed: result.trains_without_a_call,
      })}
    </span>
  );
  const headings = [t("Train"), t("Doors opened"), t("Log time"), t("Our TCU"), t("Real TCU"), t("Stop error")];
  return (
    <div class="view calls-view">
      <Panel title={t("Call list")} area="calls" aside={tally}>
        <Scrolls label={t("Calls, newest first")}>
          <table class="listing">
            <Headings of={[...headings, t("Car type"), t("Train doors"), t("PSDs")]} />
            <tbody>
              {result?.calls
                .slice(-MOST_SHOWN)
                .toReversed()
                .map((call) => (
                  <tr key={call.train}>
                    <td>{call.train}</td>
                    <td>
                      <Link to={addressWith({ view: "station", t: String(call.t_s) })}>{clock(call.t_s, 1)}</Link>
                    </td>
                    <td>{call.time.replace("T", " ")}</td>
                    <td>{isSound(call.verdict) ? words(call.verdict) : <mark>▲ {words(call.verdict)}</mark>}</td>
                    <td>{call.real_verdict ? words(call.real_verdict) : "–"}</td>
                    <td>{call.error_mm === null ? "–" : `${signed(call.error_mm)} mm`}</td>
                    <td>{call.car_type ?? "–"}</td>
                    <td>{open(call, call.train_doors_opened_s, call.train_doors_closed_s)}</td>
                    <td>{open(call, call.psd_opened_s, call.psd_closed_s)}</td>
                  </tr>
                ))}
            </tbody>
          </table>
          {result?.calls.length === 0 && <p class="nothing">{t("None yet.")}</p>}
        </Scrolls>
      </Panel>
      {result?.calls.length ? <UncheckedPanel result={result} /> : null}
    </div>
  );
}
