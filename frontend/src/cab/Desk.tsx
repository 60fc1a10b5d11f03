/** The controls, each with its key. */

import type { ComponentChildren } from "preact";
import { words } from "../format";
import { t } from "../language";
import { Segments } from "../shell/Panel";
import { mayAct } from "../state/run";
import type { TrainState } from "../types";
import { mayLeave } from "./approach";
import { BRAKE_NOTCHES, notchName, POWER_NOTCHES, SIDES, work } from "./controls";

const NOTCHES = Array.from({ length: POWER_NOTCHES + BRAKE_NOTCHES + 1 }, (_, n) => n - BRAKE_NOTCHES);

const inWords = <Code extends string>(codes: readonly Code[]) =>
  Object.fromEntries(codes.map((code) => [code, words(code)])) as Record<Code, string>;

export function Desk({ id: target, train }: { id: string; train: TrainState }) {
  const { controls } = train;
  const isLit = mayLeave(train);
  const button = (label: string, order: string, pressed?: boolean) => (
    <button type="button" aria-pressed={pressed} onClick={() => work({ do: order, target })}>
      {label}
    </button>
  );
  return (
    <fieldset class="desk" disabled={!controls || !mayAct.value}>
      <Control name={t("Controller")} keys={["↓", "↑", "N", "B"]} class="controller">
        <div class="segments">
          {NOTCHES.map((notch) => (
            <button
              type="button"
              key={notch}
              aria-pressed={notch === controls?.notch}
              onClick={() => work({ do: "set_notch", target, notch })}
            >
              {notchName(notch)}
            </button>
          ))}
        </div>
      </Control>
      <Control name={t("Reverser")} keys={["R"]}>
        <Segments
          choices={inWords(["back", "forward"])}
          chosen={controls?.direction}
          onChoose={(direction) => work({ do: "set_reverser", target, direction })}
        />
      </Control>
      <Control name={t("Side selector")} keys={["←", "→"]}>
        <Segments
          choices={inWords(SIDES)}
          chosen={controls?.side}
          onChoose={(side) => work({ do: "select_side", target, side })}
        />
      </Control>
      <Control name={t("Doors")} keys={["O", "C"]}>
        <div class="segments">
          {button(t("Open doors"), "open_doors", controls?.button === "open")}
          {button(t("Close doors"), "close_doors", controls?.button === "close")}
        </div>
      </Control>
      <Control name={t("Emergency brake")} keys={["E"]}>
        <div class="segments">
          {button(t("Apply"), "emergency_brake", train.emergency_brake)}
          {button(t("Release"), "release_brake")}
        </div>
      </Control>
      <Control name={train.driving === "manual" ? t("Door lamp") : "START ENABLE"} keys={[]}>
        <p class="cab-lamp">
          <i class={isLit ? "lit" : ""} />
          <b data-door-lamp>{isLit ? t("lit") : t("dark")}</b>
        </p>
      </Control>
      <Control name={t("Bypass")} keys={[]}>
        <div class="segments">
          {button(t("Bypass"), "bypass", train.driving === "manual" ? train.relays.DIRM : train.bypassed)}
        </div>
      </Control>
    </fieldset>
  );
}

function Control({
  name,
  keys,
  class: kind = "",
  children,
}: {
  name: string;
  keys: string[];
  class?: string;
  children: ComponentChildren;
}) {
  return (
    <fieldset class={kind}>
      <legend>
        {name}
        {keys.map((key) => (
          <kbd key={key}>{key}</kbd>
        ))}
      </legend>
      {children}
    </fieldset>
  );
}
