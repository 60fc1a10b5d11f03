/** The inputs for the further fields of an action. */

import { words } from "../format";
import { layout } from "../state/run";

const LABELS: Record<string, string> = {
  for_s: "for (s)",
  limit_kmh: "limit (km/h)",
  start_m: "start (m)",
  offset_mm: "offset (mm)",
  delay_s: "delay (s)",
};

function choicesFor(name: string): string[] | undefined {
  const lists: Record<string, string[] | undefined> = {
    service: layout.value?.services.map((service) => service.slug),
    route: layout.value?.routes.map((route) => route.slug),
    car_type: Object.keys(layout.value?.car_types ?? {}),
    driving: ["manual", "driverless"],
  };
  return lists[name];
}

export function Field({ name, required, initial }: { name: string; required: boolean; initial?: number }) {
  const [choices, label] = [choicesFor(name), LABELS[name] ?? words(name)];
  if (!choices) {
    return (
      <label>
        {label}
        <input name={name} type="number" step="any" required={required} defaultValue={initial} />
      </label>
    );
  }
  return (
    choices.length > 0 && (
      <label>
        {label}
        <select name={name}>
          {!required && <option value="">–</option>}
          {choices.map((choice) => (
            <option key={choice}>{choice}</option>
          ))}
        </select>
      </label>
    )
  );
}

/** What was filled in on the form that is being submitted. */
export function filledIn(event: SubmitEvent): Record<string, string | number> {
  event.preventDefault();
  const inputs = (event.currentTarget as HTMLFormElement).querySelectorAll<HTMLInputElement>("[name]");
  const filled = [...inputs].filter(({ value }) => value !== "");
  return Object.fromEntries(filled.map(({ name, type, value }) => [name, type === "number" ? Number(value) : value]));
}
