import { useSignal } from "@preact/signals";
import { hasEnded } from "../format";
import { faults, order, status } from "../state/run";
import { catalogue, mayOperate } from "../state/session";
import type { Entry } from "../types";
import { menuTarget, openMenu } from "./Device";
import { Dialog } from "./Dialog";
import { devicesOf } from "./devices";

function close() {
  menuTarget.value = null;
}

function act(action: object) {
  close();
  void order("actions", action);
}

export function DeviceMenu({ target }: { target: string }) {
  const devices = devicesOf(target.split("/")[0] ?? "");
  const device = devices.find((d) => d.target === target);
  const fitting = (entries: Record<string, Entry>) =>
    Object.entries(entries).filter(
      ([name, entry]) => device && entry.devices.includes(device.kind) && !device.pointless.includes(name),
    );
  const orders = fitting(catalogue.value.actions);
  const hindrance =
    (!device && "The train has left the line.") ||
    (!mayOperate.value && "Viewers can look, but not act.") ||
    (hasEnded(status.value) && "The run has ended.");

  return (
    <Dialog title={target} class="device-menu" onClose={close}>
      {hindrance && <p class="note">{hindrance}</p>}
      <label class="chooser">
        Device
        <select value={target} onChange={(event) => openMenu(event.currentTarget.value)}>
          {devices.map((d) => (
            <option key={d.target} value={d.target}>
              {d.label}
            </option>
          ))}
        </select>
      </label>
      <fieldset disabled={Boolean(hindrance)}>
        {orders.length > 0 && <h3>Orders</h3>}
        {orders.map(([name, entry]) => (
          <div class="choice" key={name}>
            <Wording entry={entry} />
            <button type="button" aria-label={entry.label} onClick={() => act({ do: name, target })}>
              Apply
            </button>
          </div>
        ))}
        <h3>Faults</h3>
        {fitting(catalogue.value.faults).map(([name, entry]) => (
          <FaultChoice key={target + name} fault={name} entry={entry} target={target} />
        ))}
      </fieldset>
    </Dialog>
  );
}

function Wording({ entry }: { entry: Entry }) {
  return (
    <p>
      <b>{entry.label}</b>
      <small>{entry.effect}</small>
    </p>
  );
}

function FaultChoice({ fault, entry, target }: { fault: string; entry: Entry; target: string }) {
  const severity = useSignal(String(entry.default));
  const inForce = faults.value.some((active) => active.fault === fault && active.target === target);
  const parameter = inForce ? null : entry.parameter;
  const verb = inForce ? "Clear" : "Inject";
  function submit(event: Event) {
    event.preventDefault();
    act({ do: verb.toLowerCase(), fault, target, ...(parameter && { [parameter]: Number(severity.value) }) });
  }
  return (
    <form class={`choice ${inForce ? "in-force" : ""}`} onSubmit={submit}>
      <Wording entry={entry} />
      {parameter && (
        <label>
          {parameter}
          <input
            type="number"
            step="any"
            required
            value={severity.value}
            onInput={(event) => {
              severity.value = event.currentTarget.value;
            }}
          />
        </label>
      )}
      <button type="submit" aria-label={`${verb}: ${entry.label}`}>
        {verb}
      </button>
    </form>
  );
}
