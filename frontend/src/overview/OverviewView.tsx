import { bothNames } from "../format";
import { t } from "../language";
import { CrowdBar } from "../people/crowd";
import { LoadChip } from "../people/load";
import { Panel } from "../shell/Panel";
import { hasDemand, layout } from "../state/run";
import { Delays } from "./Delays";
import { Headways } from "./Headways";
import { DOOR_STATES, DoorSign } from "./PlatformTile";
import { StationStrip } from "./StationStrip";

export function OverviewView() {
  const key = (
    <ul class="key">
      {hasDemand.value && (
        <>
          <li>
            <svg class="wide-sign" viewBox="-22 -13 44 26" aria-hidden="true">
              <LoadChip percent={100} isFull={false} x={0} />
            </svg>
            {t("A train's load")}
          </li>
          <li>
            <svg class="wide-sign" viewBox="-22 -13 44 26" aria-hidden="true">
              <CrowdBar percent={35} x={-20} y={-4} width={40} height={8} />
            </svg>
            {t("People waiting")}
          </li>
        </>
      )}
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
