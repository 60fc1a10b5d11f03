import { render } from "preact";
import { ForceRelease, forcing } from "./line/ForceRelease";
import { LineView } from "./line/LineView";
import { Attention } from "./panels/Attention";
import { EventList } from "./panels/EventList";
import { Banner } from "./shell/Banner";
import { menuTarget } from "./shell/Device";
import { DeviceMenu } from "./shell/DeviceMenu";
import { Header } from "./shell/Header";
import { ViewTabs } from "./shell/ViewTabs";
import { view } from "./state/focus";
import { absence, layout, runId, showRunInAddress, stale } from "./state/run";
import { attempt, loadSession } from "./state/session";
import { StationView } from "./station/StationView";
import { TrainView } from "./train/TrainView";
import "./styles/base.css";
import "./styles/shell.css";
import "./styles/panels.css";
import "./styles/drawings.css";
import "./styles/line.css";
import "./styles/charts.css";

const VIEWS = { line: LineView, station: StationView, train: TrainView };

function App() {
  const View = VIEWS[view.value];
  return (
    <>
      <Header />
      <div class="subhead">
        <ViewTabs />
        <Banner />
      </div>
      {absence.value || !layout.value ? (
        <main class="empty">{absence.value ?? "Loading…"}</main>
      ) : (
        <main key={runId.value} class={stale.value ? "stale" : ""}>
          <View />
          <aside>
            <Attention />
            <EventList />
          </aside>
        </main>
      )}
      {menuTarget.value && <DeviceMenu target={menuTarget.value} />}
      {forcing.value && <ForceRelease slug={forcing.value} />}
    </>
  );
}

void attempt(loadSession());
showRunInAddress();
render(<App />, document.getElementById("app") as HTMLElement);
