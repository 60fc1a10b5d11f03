import { bothNames } from "../format";
import { Panel } from "../shell/Panel";
import { layout } from "../state/run";
import { Delays } from "./Delays";
import { Headways } from "./Headways";
import { DOOR_STATES, DoorSign } from "./PlatformTile";
import { StationStrip } from "./StationStrip";

export function OverviewView() {
  const key = (
    <ul class="key">
      {(["closed", "moving", "open"] as const).map((doors) => (
        <li key={doors}>
          <svg viewBox="-16 -13 32 26" aria-hidden="true">
            <DoorSign doors={doors} x={0} y={0} />
          </svg>
          {DOOR_STATES[doors]}
        </li>
      ))}
    </ul>
  );
  return (
    <div class="view overview-view">
      <Panel title={layout.value ? bothNames(layout.value) : ""} area="stations" aside={key}>
        <StationStrip />
      </Panel>
      <Headways />
      <Delays />
    </div>
  );
}
