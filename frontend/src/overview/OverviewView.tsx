import { bothNames } from "../format";
import { t } from "../language";
import { CrowdBar } from "../people/crowd";
import { LoadChip } from "../people/load";
import { Panel } from "../shell/Panel";
import { hasDemand, layout } from "../state/run";
import { Delays } from "./Delays";
import { Headways } from "./Headways";
import { DoorKey } from "./PlatformTile";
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
      <DoorKey />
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
