import { bothNames } from "../format";
import { t } from "../language";
import { openMenu } from "../shell/Device";
import { BASE_STATION } from "../shell/devices";
import { Panel } from "../shell/Panel";
import { pointsSlug, trainId } from "../state/focus";
import { layout } from "../state/run";
import { TrainFacts } from "../train/TrainFacts";
import { AddTrain } from "./AddTrain";
import { FEW_LANES, places } from "./chart";
import { PointsTable } from "./PointsTable";
import { Schematic } from "./Schematic";
import { SequenceChart } from "./SequenceChart";
import { fit, following, isLongLine, lookAt, viewport, zoom } from "./viewport";
import { WholeLine } from "./WholeLine";

const ZOOM_STEP = 1.6;

export function LineView() {
  const isLong = isLongLine.value;
  const [top, bottom] = places.value.lanes;
  const name = layout.value ? bothNames(layout.value) : "";
  return (
    <div class={`view line-view ${isLong ? "long" : ""} ${bottom - top > FEW_LANES ? "deep" : ""}`}>
      {isLong && (
        <Panel title={name} area="overview" aside={<span>{(places.value.length_m / 1000).toFixed(1)} km</span>}>
          <WholeLine />
        </Panel>
      )}
      <Panel title={isLong ? t("Schematic") : name} area="schematic" aside={<Tools />}>
        <Schematic />
      </Panel>
      <PointsTable />
      <SequenceChart points={pointsSlug.value} />
      <TrainFacts id={trainId.value} />
    </div>
  );
}

function Tools() {
  function toggleFollowing() {
    if (following.value) lookAt(viewport.value.middle_m);
    else following.value = true;
  }
  return (
    <div class="choices">
      <Key />
      <button type="button" onClick={() => openMenu(BASE_STATION)}>
        {t("Base station")}
      </button>
      <AddTrain />
      <div class="segments">
        <button type="button" aria-pressed={following.value} onClick={toggleFollowing}>
          {t("Follow the train")}
        </button>
        <button type="button" aria-label={t("Zoom out")} onClick={() => zoom(1 / ZOOM_STEP)}>
          −
        </button>
        <button type="button" aria-label={t("Zoom in")} onClick={() => zoom(ZOOM_STEP)}>
          +
        </button>
        <button type="button" onClick={fit}>
          {t("Reset")}
        </button>
      </div>
    </div>
  );
}

function Key() {
  const marks = { interval: t("Confidence interval"), braking: t("Braking distance"), authority: t("Authority") };
  return (
    <ul class="key">
      {Object.entries(marks).map(([mark, label]) => (
        <li key={mark}>
          <svg viewBox="0 -12 34 24" aria-hidden="true">
            <path class={mark} d="M0 0H34" />
          </svg>
          {label}
        </li>
      ))}
    </ul>
  );
}
