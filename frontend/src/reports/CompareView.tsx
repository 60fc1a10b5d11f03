/** This run beside another: their figures, what sets them apart, and their charts. */

import { clock, dateAndTime } from "../format";
import { ofScenario, t } from "../language";
import type { Option } from "../shell/fields";
import { Link } from "../shell/Link";
import { Chooser, Panel } from "../shell/Panel";
import { useFetched, useFetcher } from "../state/fetched";
import { choose, chosen } from "../state/route";
import { hasFrame, isReplay, layout, run, status } from "../state/run";
import type { Layout, Report, Run } from "../types";
import { Differences, Figures } from "./Differences";
import { Histograms } from "./Histograms";
import { reportS, useReport } from "./moment";
import { ScopeChoices, spanS } from "./scope";
import { TimeDistance } from "./TimeDistance";

export function CompareView() {
  const [ours, now_s] = [run.value, reportS.value];
  const otherId = chosen("with") ?? ours?.parent_id;
  const [path, version] = [
    otherId ? `/runs/${encodeURIComponent(otherId)}` : null,
    `${status.value} ${Math.floor(now_s / 30)}`,
  ];
  const asked = useFetcher<Run>(path, version, 1000);
  const [theirs, failure] = [asked.answer.value, asked.failure.value];
  const theirLayout = useFetched<Layout>(theirs ? `/runs/${theirs.id}/layout` : null);
  // A replay shows both at the same moment.
  const their_s = Math.min(theirs?.sim_s ?? 0, isReplay.value ? now_s : Number.POSITIVE_INFINITY);
  const reports = [useReport(hasFrame.value ? ours?.id : null, now_s), useReport(theirs?.id, their_s)] as const;
  const listed = useFetched<{ runs: Run[] }>("/runs?limit=100")?.runs ?? [];
  if (!ours || !layout.value) return null;
  const others = [...new Map([...listed, ...(theirs ? [theirs] : [])].map((each) => [each.id, each])).values()].filter(
    ({ id }) => id !== ours.id,
  );
  const options = others.map((each): Option => [each.id, `${ofScenario(each.name)} · ${dateAndTime(each.created_at)}`]);
  const chooser = (
    <Chooser
      label={t("The other run")}
      options={[["", t("Choose a run…")], ...options]}
      chosen={otherId}
      onChoose={(next) => choose({ with: next })}
    />
  );
  const choices = (
    <div class="choices">
      <ScopeChoices layout={layout.value} />
    </div>
  );
  return (
    <div class="view compare-view">
      <Panel title={`A: ${ofScenario(ours.name)}`} area="ours" aside={choices}>
        <Side run={ours} layout={layout.value} now_s={now_s} beside_s={their_s} report={reports[0]} />
      </Panel>
      <Panel
        title="B:"
        area="theirs"
        aside={
          <div class="choices other-run">
            {chooser}
            {theirs && <Link to={`/runs/${theirs.id}`}>{t("Open")}</Link>}
          </div>
        }
      >
        {theirs && theirLayout ? (
          <Side run={theirs} layout={theirLayout} now_s={their_s} beside_s={now_s} report={reports[1]} />
        ) : (
          <p class="nothing">{failure?.message ?? t("Choose a run to set beside this one.")}</p>
        )}
      </Panel>
      <Panel
        title={t("Figures")}
        area="figures"
        aside={theirs && <span>{t("up to {a} and {b}", { a: clock(now_s), b: clock(their_s) })}</span>}
      >
        <Figures reports={reports} />
      </Panel>
      <Panel title={t("What differs")} area="differences">
        {theirs && <Differences runs={[ours, theirs]} version={version} />}
      </Panel>
    </div>
  );
}

interface SideProps {
  run: Run;
  layout: Layout;
  now_s: number;
  beside_s: number;
  report: Report | undefined;
}

function Side({ run, report, ...moment }: SideProps) {
  return (
    <div class="run-side">
      <TimeDistance run={run.id} {...moment} span_s={spanS.value} version={run.status} />
      <Histograms stops={report?.stops} by="car_type" />
    </div>
  );
}
