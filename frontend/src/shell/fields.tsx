/** The further fields of an action: as inputs, and in words. */

import { words } from "../format";
import { say, t } from "../language";
import { layout } from "../state/run";
import { catalogue } from "../state/session";
import type { Action, Named } from "../types";

const LABELS: Record<string, string> = {
  for_s: t("for (s)"),
  after_s: t("after (s)"),
  limit_kmh: t("limit (km/h)"),
  start_m: t("start (m)"),
  offset_mm: t("offset (mm)"),
  delay_s: t("delay (s)"),
  rate: t("rate"),
  percent: t("percent"),
  service: t("service"),
  route: t("route"),
  car_type: t("car type"),
  driving: t("driving"),
  notch: t("notch"),
  direction: t("direction"),
  side: t("side"),
  ticks: t("ticks"),
  speed: t("speed"),
  line: t("line"),
  reason: t("reason"),
  left_out: t("actions left out"),
};
const CODES: Record<string, string[]> = {
  driving: ["manual", "driverless"],
  direction: ["forward", "back"],
  side: ["left", "off", "right"],
};

export type Option = [value: string, label: string];

interface Names {
  services: Named[];
  routes: Named[];
  car_types: Named[] | Record<string, Named>;
}

export const labelOf = (name: string) => LABELS[name] ?? name;

export const coded = (codes: string[]) => codes.map((code): Option => [code, words(code)]);

/** Undefined for a field that takes a number. */
export function optionsFor(name: string, line: Names | null | undefined): Option[] | undefined {
  const parts: Record<string, Named[]> = {
    service: line?.services ?? [],
    route: line?.routes ?? [],
    car_type: Object.values(line?.car_types ?? []),
  };
  return CODES[name] ? coded(CODES[name]) : parts[name]?.map(({ slug }) => [slug, slug]);
}

export function OverrideTag() {
  return (
    <span class="tag override" title={t("It sets a protection aside.")}>
      ▲ {t("override")}
    </span>
  );
}

export function Options({ of }: { of: Option[] }) {
  return of.map(([value, label]) => (
    <option key={value} value={value}>
      {label}
    </option>
  ));
}

export function Field({ name, required, initial }: { name: string; required: boolean; initial?: number }) {
  const options = optionsFor(name, layout.value);
  if (options?.length === 0) return null;
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: either branch is one
    <label>
      {labelOf(name)}
      {options ? (
        <select name={name}>
          <Options of={required ? options : [["", "–"], ...options]} />
        </select>
      ) : (
        <input name={name} type="number" step="any" required={required} defaultValue={initial} />
      )}
    </label>
  );
}

/** What was filled in on the form that is being submitted. */
export function filledIn(event: SubmitEvent): Record<string, string | number> {
  event.preventDefault();
  const inputs = (event.currentTarget as HTMLFormElement).querySelectorAll<HTMLInputElement>("[name]");
  const filled = [...inputs].filter(({ value }) => value !== "");
  return Object.fromEntries(filled.map(({ name, type, value }) => [name, type === "number" ? Number(value) : value]));
}

/** "for (s)" and 40 give "for 40 s". */
function withUnit(label: string, value: string): string {
  const [, name = label, unit] = /^(.*?) ?\((.*)\)$/.exec(label) ?? [];
  return [name, value, unit].filter(Boolean).join(" ");
}

/** Those of the fields that have a label. */
export const fieldsInWords = (fields: Record<string, unknown>) =>
  Object.entries(fields)
    .filter(([name, value]) => LABELS[name] && value !== "")
    .map(([name, value]) => withUnit(labelOf(name), CODES[name] ? words(String(value)) : String(value)))
    .join(", ");

export function actionInWords(action: Action): string {
  const { actions, faults } = catalogue.value;
  const labels = [actions[action.do]?.label ?? action.do, faults[action.fault ?? ""]?.label ?? ""];
  const fields = fieldsInWords(action);
  return `${action.target}: ${labels.filter(Boolean).map(say).join(", ")}${fields && ` (${fields})`}`;
}
