import { effect } from "@preact/signals";
import { render } from "preact";
import { FieldPage } from "./field/FieldPage";
import { FieldTabs, isFieldPage } from "./field/FieldTabs";
import { HealthPage } from "./health/HealthPage";
import { AuditPage } from "./runs/AuditPage";
import { RunsPage } from "./runs/RunsPage";
import { ScenarioPage } from "./scenario/ScenarioPage";
import { Header, pageTitle } from "./shell/Header";
import { RunPage } from "./shell/RunPage";
import { askOnlyForWhatIsShown } from "./state/needs";
import { choose, isWall, page } from "./state/route";
import { showRunInAddress } from "./state/run";
import { loadSession } from "./state/session";
import { StudiesPage } from "./studies/StudiesPage";
import { StudyPage } from "./studies/StudyPage";
import { WallPage } from "./wall/WallPage";
import "./styles/base.css";
import "./styles/shell.css";
import "./styles/panels.css";
import "./styles/drawings.css";
import "./styles/line.css";
import "./styles/charts.css";
import "./styles/overview.css";
import "./styles/alarms.css";
import "./styles/replay.css";
import "./styles/cab.css";
import "./styles/reports.css";
import "./styles/people.css";
import "./styles/pages.css";
import "./styles/studies.css";
import "./styles/field.css";
import "./styles/wall.css";
import "./styles/health.css";

const PAGES = {
  run: RunPage,
  runs: RunsPage,
  new: ScenarioPage,
  audit: AuditPage,
  field: FieldPage,
  wall: WallPage,
  health: HealthPage,
  studies: StudiesPage,
  study: StudyPage,
};

function App() {
  const Page = PAGES[page.value];
  return (
    <>
      <Header />
      {isFieldPage() && <FieldTabs />}
      <Page />
    </>
  );
}

effect(() => {
  document.title = [pageTitle(), "Station Twin"].filter(Boolean).join(" · ");
  document.body.classList.toggle("wall", isWall.value);
});
addEventListener("keydown", ({ key }) => key === "Escape" && isWall.value && choose({ wall: null }));
loadSession();
showRunInAddress();
askOnlyForWhatIsShown();
render(<App />, document.getElementById("app") as HTMLElement);
