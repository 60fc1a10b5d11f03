import { render } from "preact";
import { Attention } from "./panels/Attention";
import { EventList } from "./panels/EventList";
import { Banner } from "./shell/Banner";
import { menuTarget } from "./shell/Device";
import { DeviceMenu } from "./shell/DeviceMenu";
import { Header } from "./shell/Header";
import { absence, layout, showRunInAddress, stale } from "./state/run";
import { attempt, loadSession } from "./state/session";
import { StationView } from "./station/StationView";
import "./styles/base.css";
import "./styles/shell.css";
import "./styles/panels.css";
import "./styles/drawings.css";

function App() {
  return (
    <>
      <Header />
      <Banner />
      {absence.value || !layout.value ? (
        <main class="empty">{absence.value ?? "Loading…"}</main>
      ) : (
        <main class={stale.value ? "stale" : ""}>
          <StationView />
          <aside>
            <Attention />
            <EventList />
          </aside>
        </main>
      )}
      {menuTarget.value && <DeviceMenu target={menuTarget.value} />}
    </>
  );
}

void attempt(loadSession());
showRunInAddress();
render(<App />, document.getElementById("app") as HTMLElement);
