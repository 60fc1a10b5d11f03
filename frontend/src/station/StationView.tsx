import { FieldPanel } from "../field/FieldPanel";
import { bothNames, nameOf, words } from "../format";
import { t } from "../language";
import { Panel, Segments } from "../shell/Panel";
import { nearTrain, platform, platforms, station } from "../state/focus";
import { choose } from "../state/route";
import { frame, hasDemand, isShadow, layout } from "../state/run";
import { useTrace } from "../state/trace";
import { TimingPanel } from "../train/TimingChart";
import type { PlatformLayout } from "../types";
import { Boards } from "./Boards";
import { marksOf } from "./berths";
import { LampCircuit } from "./LampCircuit";
import { Mimic } from "./Mimic";
import { StopZone } from "./StopZone";
import { TrainPanel } from "./TrainPanel";

export function StationView() {
  const [at, here] = [platform.value, station.value];
  if (!at || !here) return <div class="empty">{t("This line has no platform.")}</div>;
  const near = nearTrain.value;
  const method = (
    <span>
      {[at.slug, ...berthInWords(at), words(at.stop_detection)].join(" · ")} · ±{at.tolerance_mm} mm
    </span>
  );
  return (
    <div class={`view station-view ${hasDemand.value ? "with-people" : ""}`}>
      <Panel title={bothNames(here)} area="mimic" aside={!isShadow.value && <PlatformChoice />}>
        <Mimic station={here} />
      </Panel>
      <Panel title={t("Stop zone")} area="zone" aside={method}>
        <StopZone platform={at} />
      </Panel>
      <Panel title={t("Display boards")} area="boards">
        <Boards platform={at} />
      </Panel>
      {near?.state.driving === "driverless" ? (
        <DoorSignals train={near.id} />
      ) : (
        <Panel
          title={t("Door lamp circuit")}
          area="circuit"
          aside={<span>{words(layout.value?.door_lamp_circuit ?? "")}</span>}
        >
          <LampCircuit id={near?.id} state={near?.state} />
        </Panel>
      )}
      {isShadow.value ? <FieldPanel /> : <TrainPanel />}
    </div>
  );
}

/** Which of the platform's marks the stop zone shows, unless it is the main one. */
function berthInWords(at: PlatformLayout): string[] {
  const berth = frame.value?.platforms?.[at.slug]?.berth;
  if (!berth) return [];
  const cars = marksOf(at, berth.forward).find(({ shift_mm }) => Math.abs(shift_mm - berth.shift_mm) < 1)?.cars;
  return [...(berth.forward ? [] : [t("far end")]), ...(cars ? [t("up to {cars} cars", { cars })] : [])];
}

function DoorSignals({ train }: { train: string }) {
  return <TimingPanel area="circuit" samples={useTrace(train)} />;
}

function PlatformChoice() {
  const stations = layout.value?.stations.filter((each) => each.platforms.length > 0) ?? [];
  return (
    <div class="choices">
      {platforms.value.length > (station.value?.platforms.length ?? 0) && (
        <select
          aria-label={t("Station")}
          value={station.value?.platforms[0]?.slug}
          onChange={(event) => choose({ platform: event.currentTarget.value })}
        >
          {stations.map((each) => (
            <option key={each.slug} value={each.platforms[0]?.slug}>
              {bothNames(each)}
            </option>
          ))}
        </select>
      )}
      <Segments
        choices={Object.fromEntries(station.value?.platforms.map((each) => [each.slug, nameOf(each)]) ?? [])}
        chosen={platform.value?.slug}
        onChoose={(slug) => choose({ platform: slug })}
      />
    </div>
  );
}
