import { AlarmsPanel } from "../alarms/AlarmsPanel";
import { AlarmsView } from "../alarms/AlarmsView";
import { CabView } from "../cab/CabView";
import { CallsView } from "../field/CallsView";
import { t } from "../language";
import { ForceRelease, forcing } from "../line/ForceRelease";
import { LineView } from "../line/LineView";
import { OverviewView } from "../overview/OverviewView";
import { EventList } from "../panels/EventList";
import { Faults } from "../panels/Faults";
import { FollowUps } from "../panels/FollowUps";
import { Timeline } from "../replay/Timeline";
import { ChartsView } from "../reports/ChartsView";
import { CompareView } from "../reports/CompareView";
import { view } from "../state/focus";
import { isWall } from "../state/route";
import { absence, isReplay, isShadow, layout, run, runId, stale } from "../state/run";
import { StationView } from "../station/StationView";
import { TrainView } from "../train/TrainView";
import { Banner } from "./Banner";
import { menuTarget } from "./Device";
import { DeviceMenu } from "./DeviceMenu";
import { RunAfresh } from "./RunAfresh";
import { RunWarnings } from "./RunWarnings";
import { ScreenChoices } from "./ScreenChoices";
import { ViewTabs } from "./ViewTabs";

const VIEWS = {
  overview: OverviewView,
  line: LineView,
  station: StationView,
  train: TrainView,
  cab: CabView,
  alarms: AlarmsView,
  charts: ChartsView,
  compare: CompareView,
  calls: CallsView,
};
const WHOLE_WIDTH = ["alarms", "compare"];

export function RunPage() {
  const [View, isReady] = [VIEWS[view.value], Boolean(runId.value && layout.value && !absence.value)];
  const hasAside = !WHOLE_WIDTH.includes(view.value);
  return (
    <>
      <div class="subhead">
        {!isWall.value && <ViewTabs />}
        <Banner />
        {!isWall.value && <ScreenChoices />}
      </div>
      {run.value?.afresh && <RunAfresh offer={run.value.afresh} />}
      <RunWarnings />
      {isReady ? (
        <main
          key={runId.value}
          class={`run ${stale.value ? "stale" : ""} ${isReplay.value ? "replaying" : ""} ${hasAside ? "" : "whole"}`}
        >
          <View />
          {hasAside && (
            <div class="side">
              <AlarmsPanel />
              <FollowUps />
              {!isShadow.value && <Faults />}
              <EventList />
            </div>
          )}
          {!isWall.value && <Timeline />}
        </main>
      ) : (
        <main class="empty">{absence.value ?? t("Loading…")}</main>
      )}
      {menuTarget.value && <DeviceMenu target={menuTarget.value} />}
      {forcing.value && <ForceRelease slug={forcing.value} />}
    </>
  );
}
