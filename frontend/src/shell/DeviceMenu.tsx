import { useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import { hasEnded } from "../format";
import { say, t } from "../language";
import { forcing } from "../line/ForceRelease";
import { act } from "../state/orders";
import { faults, frame, isReplay, status } from "../state/run";
import { catalogue, mayOperate } from "../state/session";
import { reportAge } from "../train/facts";
import type { Action, Entry } from "../types";
import { menuTarget, openMenu } from "./Device";
import { Dialog } from "./Dialog";
import { BASE_STATION, devicesBeside } from "./devices";
import { Field, filledIn, OverrideTag } from "./fields";

// These can put someone in danger at once, or cannot be undone.
export const ASK_TWICE = ["confirm_clear", "remove_train", "wcc_open"];

function close() {
  menuTarget.value = null;
}

function give(action: Action) {
  close();
  void act(action);
}

export function DeviceMenu({ target }: { target: string }) {
  // As they were when the menu opened, so that no row moves under the pointer.
  const devices = useMemo(() => devicesBeside(target), [target]);
  const device = devices.find((d) => d.target === target);
  const fitting = (entries: Record<string, Entry>) =>
    Object.entries(entries).filter(
      ([name, entry]) => device?.kinds.some((kind) => entry.devices.includes(kind)) && !device.pointless.includes(name),
    );
  const [orders, possibleFaults] = [fitting(catalogue.value.actions), fitting(catalogue.value.faults)];
  const report = frame.value?.trains?.[target]?.last_report;
  const hindrance =
    (!device && t("The train has left the line.")) ||
    (!mayOperate.value && t("Viewers can look, but not act.")) ||
    (isReplay.value && t("This is a replay. Branch from here to act.")) ||
    (hasEnded(status.value) && t("The run has ended."));

  return (
    <Dialog title={target === BASE_STATION ? t("Base station") : target} class="device-menu" onClose={close}>
      {hindrance && <p class="note">{hindrance}</p>}
      {report && (
        <p>
          <mark>
            ▲ {t("Its last report came {age}. An order by radio may not reach it.", { age: reportAge(report) })}
          </mark>
        </p>
      )}
      {devices.length > 1 && (
        <label class="chooser">
          {t("Device")}
          <select value={target} onChange={(event) => openMenu(event.currentTarget.value)}>
            {devices.map((d) => (
              <option key={d.target} value={d.target}>
                {d.label}
              </option>
            ))}
          </select>
        </label>
      )}
      <fieldset disabled={Boolean(hindrance)}>
        {orders.length > 0 && <h3>{t("Orders")}</h3>}
        {orders.map(([name, entry]) => (
          <OrderChoice key={target + name} name={name} entry={entry} target={target} />
        ))}
        {possibleFaults.length > 0 && <h3>{t("Faults")}</h3>}
        {possibleFaults.map(([name, entry]) => (
          <FaultChoice key={target + name} name={name} entry={entry} target={target} />
        ))}
      </fieldset>
    </Dialog>
  );
}

interface Choice {
  name: string;
  entry: Entry;
  target: string;
}

function Wording({ entry }: { entry: Entry }) {
  return (
    <p>
      <b>{say(entry.label)}</b> {entry.is_override && <OverrideTag />}
      {entry.by_radio && <span class="tag">{t("sent by radio")}</span>}
      <small>{say(entry.effect)}</small>
    </p>
  );
}

function OrderChoice({ name, entry, target }: Choice) {
  const asked = useSignal(false);
  function submit(event: SubmitEvent) {
    const fields = filledIn(event);
    if (name === "force_release") [menuTarget.value, forcing.value] = [null, target];
    else if (ASK_TWICE.includes(name) && !asked.value) asked.value = true;
    else give({ do: name, target, ...fields });
  }
  return (
    <form class="choice" onSubmit={submit}>
      <Wording entry={entry} />
      {[...entry.needs, ...entry.takes].map((field) => (
        <Field key={field} name={field} required={entry.needs.includes(field)} />
      ))}
      <button
        type="submit"
        class={asked.value ? "grave" : ""}
        aria-label={asked.value ? `${t("Confirm")}: ${say(entry.label)}` : say(entry.label)}
      >
        {asked.value ? t("Confirm") : t("Apply")}
      </button>
    </form>
  );
}

function FaultChoice({ name, entry, target }: Choice) {
  const inForce = faults.value.some((active) => active.fault === name && active.target === target);
  const verb = inForce ? t("Clear") : t("Inject");
  const submit = (event: SubmitEvent) =>
    give({ do: inForce ? "clear" : "inject", fault: name, target, ...filledIn(event) });
  return (
    <form class={`choice ${inForce ? "in-force" : ""}`} onSubmit={submit}>
      <Wording entry={entry} />
      {entry.parameter && !inForce && <Field name={entry.parameter} required initial={entry.default} />}
      <button type="submit" aria-label={`${verb}: ${say(entry.label)}`}>
        {verb}
      </button>
    </form>
  );
}
