import { t } from "../language";
import { Canvas } from "../shell/Canvas";
import { Panel } from "../shell/Panel";
import { trainId } from "../state/focus";
import { choose } from "../state/route";
import { frame, mayAct, runSpeed, status } from "../state/run";
import { Boards } from "../station/Boards";
import { driving, TrainChoice } from "../train/facts";
import type { TrainState } from "../types";
import { approachOf, nextStep } from "./approach";
import { useKeys, work } from "./controls";
import { Desk } from "./Desk";
import { Speedometer } from "./Speedometer";
import { StopResult } from "./StopResult";
import { Windscreen } from "./Windscreen";

export function CabView() {
  return trainId.value ? <Cab id={trainId.value} /> : <div class="empty">{t("No train is on the line.")}</div>;
}

function Cab({ id }: { id: string }) {
  const train = frame.value?.trains?.[id];
  const platform = train && approachOf(train)?.platform;
  useKeys(id, mayAct.value ? train?.controls : null);
  function toggle() {
    choose({ train: id });
    work({ do: train?.controls ? "hand_back" : "take_over", target: id });
  }
  const choices = (
    <div class="choices">
      {train && <span>{driving(train)}</span>}
      <TrainChoice id={id} />
      {mayAct.value && train && (
        <button type="button" class={train.controls ? "" : "primary"} onClick={toggle}>
          {train.controls ? t("Hand back") : t("Take over")}
        </button>
      )}
    </div>
  );
  return (
    <div class="view cab-view">
      <Panel title={t("Cab of {name}", { name: id })} area="ahead" aside={choices}>
        {train ? (
          <div class="windscreen">
            <Canvas label={t("The view ahead")}>{(size) => <Windscreen id={id} train={train} size={size} />}</Canvas>
            <p data-next-step>{hint(train)}</p>
          </div>
        ) : (
          <p class="nothing">{t("{name} is not on the line.", { name: id })}</p>
        )}
      </Panel>
      <Panel title={t("Display board")} area="board">
        {platform && <Boards platform={platform} driversOnly />}
      </Panel>
      <Panel title={t("Speed")} area="speed">
        {train && <Speedometer train={train} />}
      </Panel>
      <Panel title={t("Desk")} area="desk">
        {train && <Desk id={id} train={train} />}
      </Panel>
      <StopResult id={id} />
    </div>
  );
}

function hint(train: TrainState): string {
  if (!train.controls || !mayAct.value) return nextStep(train);
  if (status.value === "paused") return `${t("The run is paused.")} ${nextStep(train)}`;
  return (runSpeed.value ?? 2) > 1 ? `${t("The run is faster than real time.")} ${nextStep(train)}` : nextStep(train);
}
