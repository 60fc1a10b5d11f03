import { say, t } from "../language";
import { BASE_STATION } from "../shell/devices";
import { labelOf, type Option, optionsFor } from "../shell/fields";
import { catalogue } from "../state/session";
import type { DeviceKind, Entry as Known, LineSpec } from "../types";
import { rowsAt, setAt, type Tree } from "./draft";
import { Entry, Rows } from "./inputs";

const FLEET_TRAINS_SUGGESTED = 60;

const labelled = (entries: Record<string, Known>) =>
  Object.entries(entries).map(
    ([name, { label, is_override }]): Option => [name, say(label) + (is_override ? ` (▲ ${t("override")})` : "")],
  );

export function ActionRows({ line }: { line: LineSpec | undefined }) {
  const { actions, faults } = catalogue.value;
  function cells(path: string, row: Tree) {
    const [order, fault] = [actions[String(row.do)], faults[String(row.fault)]];
    const needs = [...(order?.needs ?? [])].filter((name) => name !== "fault");
    const takes = [...(row.do === "inject" && fault?.parameter ? [fault.parameter] : []), ...(order?.takes ?? [])];
    // The fields of one action mean nothing to another.
    const restart = (changes: Tree) => setAt(path, { at_s: row.at_s, target: row.target, do: row.do, ...changes });
    const [kinds, effect] = [(fault ?? order)?.devices ?? [], (fault ?? order)?.effect];
    return (
      <>
        <Entry path={`${path}.at_s`} label={t("At (s)")} />
        <Entry
          path={`${path}.do`}
          label={t("Action")}
          options={labelled(actions)}
          onSet={(next) => restart({ do: next })}
        />
        {order?.needs.includes("fault") && (
          <Entry
            path={`${path}.fault`}
            label={t("Fault")}
            options={labelled(faults)}
            onSet={(next) => restart({ fault: next })}
            wide
          />
        )}
        <Entry path={`${path}.target`} label={t("Target")} suggestions={`${path}-targets`} wide />
        <datalist id={`${path}-targets`}>
          {line &&
            targetsOf(kinds, line, String(row.target ?? "")).map((target) => <option key={target} value={target} />)}
        </datalist>
        {[...needs, ...takes].map((name) => (
          <Entry
            key={name}
            path={`${path}.${name}`}
            label={labelOf(name)}
            options={optionsFor(name, line)}
            empty={needs.includes(name) ? undefined : name === fault?.parameter ? String(fault.default) : "–"}
          />
        ))}
        {effect && <small class="effect">{say(effect)}</small>}
      </>
    );
  }
  return (
    <Rows path="actions" name={t("Action")} fresh={() => ({ at_s: 0, do: "inject" })}>
      {cells}
    </Rows>
  );
}

/** The devices of those kinds. The parts of a platform or train are offered once it has been chosen. */
function targetsOf(kinds: DeviceKind[], line: LineSpec, typed: string): string[] {
  const platforms = line.stations.flatMap((station) => station.platforms);
  const trains = [
    ...rowsAt("trains").map(({ id }) => String(id ?? "")),
    ...rowsAt("actions").flatMap((action) => (action.do === "add_train" ? String(action.target ?? "") : [])),
    ...rowsAt("fleet").flatMap(({ service, count }) =>
      Array.from({ length: Math.min(Number(count) || 3, FLEET_TRAINS_SUGGESTED) }, (_, n) => `${service}-${n + 1}`),
    ),
  ];
  const numbered = (prefix: string, count: number) => Array.from({ length: count }, (_, n) => `${prefix}-${n + 1}`);
  const slugs = (parts: { slug: string }[]) => parts.map(({ slug }) => slug);
  const partsOf = (owners: string[], parts: string[]) =>
    owners.flatMap((owner) =>
      (typed.startsWith(owner) || owners.length <= 2 ? parts : parts.slice(0, 1)).map((part) => `${owner}/${part}`),
    );
  const [first, car] = [platforms[0], line.car_types[0]];
  const doors = (car?.cars ?? 0) * (car?.doors_per_side ?? 0);
  const named: Record<DeviceKind, () => string[]> = {
    platform: () => slugs(platforms),
    sensor: () => partsOf(slugs(platforms), first?.sensors.map(({ name }) => name) ?? []),
    psd: () => partsOf(slugs(platforms), numbered("psd", first?.psds.length ?? 0)),
    board: () => partsOf(slugs(platforms), ["driver-board", "conductor-board"]),
    train: () => trains,
    manual_train: () => trains,
    driverless_train: () => trains,
    train_door: () => partsOf(trains, [...numbered("door-right", doors), ...numbered("door-left", doors)]),
    relay: () => partsOf(trains, ["K2", "K2T", "DIR", "DOR1", "DOR2", "ZVR"]),
    tachometer: () => partsOf(trains, ["left", "right"]),
    balise: () => slugs(line.balises),
    points: () => [...slugs(line.points), ...slugs(line.slips)],
    crossing: () => slugs(line.crossings),
    track: () => slugs(line.tracks),
    base_station: () => [BASE_STATION],
  };
  return [...new Set(kinds.flatMap((kind) => named[kind]()))];
}
