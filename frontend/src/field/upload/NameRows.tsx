/** A log's headings or tags, each with the signals that it is read as. */

import { useSignal } from "@preact/signals";
import { t } from "../../language";
import { type Option, Options } from "../../shell/fields";
import { Headings, Scrolls } from "../../shell/Panel";
import type { Draft } from "./draft";
import { continued, guessesAmong, type Name, type Preview, psdOf, type Use, usesOf } from "./pointMap";

const MOST_SHOWN = 150;
const LAST_BIT = 63;
const NOT_BITS = ["sensor_code", "laser_mm", "car_type", "verdict"];
const LABELS: Record<string, string> = {
  sensor_code: t("Sensor code"),
  psd_closed: t("All PSDs closed"),
  train_doors_closed: t("Train doors closed"),
  in_position: t("Train in position"),
  train_present: t("Train present"),
  psd_command: t("PSDs told to open"),
  laser_mm: t("Laser (mm)"),
  car_type: t("Car type"),
  verdict: t("Real TCU"),
};

function labelOf(signal: string, preview: Preview): string {
  const psd = psdOf(signal);
  if (!psd) return LABELS[signal] ?? t("Sensor {name}", { name: signal });
  const name = preview.door_names[psd.number];
  const door = name ? `${psd.number} (${name})` : psd.number;
  return psd.end === "closed" ? t("PSD {door} closed", { door }) : t("PSD {door} fully open", { door });
}

export function NameRows({ draft, preview }: { draft: Draft; preview: Preview }) {
  const [filter, newest] = [useSignal(""), useSignal("")];
  const map = draft.map.value;
  const matching = preview.names.filter(({ name }) => name.toLowerCase().includes(filter.value.toLowerCase()));
  const guesses = guessesAmong(matching, preview, map);
  const options: Option[] = [
    ["", t("not used")],
    ...preview.signals.map((signal): Option => [signal, labelOf(signal, preview)]),
  ];
  const label = preview.has_tags ? t("Tag") : t("Column");
  return (
    <div class="name-rows">
      <div class="name-tools">
        <input
          type="search"
          aria-label={t("Show only names that contain")}
          placeholder={t("Show only names that contain")}
          onInput={(event) => (filter.value = event.currentTarget.value)}
        />
        {guesses.length > 0 && (
          <button type="button" onClick={() => draft.assign(guesses)}>
            {t("Take our guesses ({count})", { count: guesses.length })}
          </button>
        )}
        <span class="note">
          {t("{shown} of {count} shown", { shown: Math.min(matching.length, MOST_SHOWN), count: preview.names.length })}
        </span>
      </div>
      <Scrolls label={t("Point map")}>
        <table class="listing">
          <Headings of={[label, t("Values"), t("Read as"), t("Inverted"), t("Bit"), ""]} />
          <tbody>
            {matching.slice(0, MOST_SHOWN).flatMap((each) => {
              const uses: (Use | null)[] = usesOf(each, map);
              // A word may hold more signals, each in a bit.
              const rows = uses.every((use) => use?.bit != null) ? [...uses, null] : uses;
              return rows.map((use, at) => (
                <Row
                  key={`${each.name} ${at}`}
                  {...{ draft, preview, options, each, use, at }}
                  isNewest={use !== null && use.signal === newest.value}
                  onChange={(signal) => (newest.value = signal)}
                />
              ));
            })}
          </tbody>
        </table>
      </Scrolls>
    </div>
  );
}

interface RowProps {
  draft: Draft;
  preview: Preview;
  options: Option[];
  each: Name;
  use: Use | null;
  /** Its place among the uses of the name. */
  at: number;
  isNewest: boolean;
  onChange: (signal: string) => unknown;
}

function Row({ draft, preview, options, each, use, at, isNewest, onChange }: RowProps) {
  const { name, guess } = each;
  function change(changes: Partial<Use>) {
    const nextBit = at ? Math.min((usesOf(each, draft.map.value)[at - 1]?.bit ?? 0) + 1, LAST_BIT) : null;
    const next = { signal: "", invert: false, bit: nextBit, ...use, ...changes };
    const bit = NOT_BITS.includes(next.signal) ? null : next.bit;
    draft.assign(next.signal ? [[name, { ...next, bit }]] : [], use?.signal);
    onChange(next.signal);
  }
  const further = isNewest && use ? continued([name, use], preview, draft.map.value) : [];
  const isGuessed = guess && (!use || (use.signal === guess.signal && !isNewest));
  return (
    <tr data-name={name} class={use ? "" : "unused"}>
      <td>{at ? "" : name}</td>
      <td>{at ? "" : each.samples.join(" · ")}</td>
      <td>
        <select
          aria-label={t("{name} is read as", { name })}
          value={use?.signal ?? ""}
          onChange={(event) => change({ signal: event.currentTarget.value })}
        >
          <Options of={options} />
        </select>
      </td>
      <td>
        {use && (
          <input
            type="checkbox"
            aria-label={t("{name} is inverted", { name })}
            checked={use.invert}
            onChange={(event) => change({ invert: event.currentTarget.checked })}
          />
        )}
      </td>
      <td>
        {use && !NOT_BITS.includes(use.signal) && (
          <input
            type="number"
            min={0}
            max={LAST_BIT}
            aria-label={t("Bit of {name}", { name })}
            value={use.bit ?? ""}
            onInput={({ currentTarget: { value, validity } }) =>
              validity.valid && change({ bit: value === "" ? null : Number(value) })
            }
          />
        )}
      </td>
      <td>
        {further.length > 0 ? (
          <button type="button" onClick={() => draft.assign(further)}>
            {t("Continue the pattern ({count} more)", { count: further.length })}
          </button>
        ) : (
          isGuessed &&
          !at && <span class="note">{t("our guess: {signal}", { signal: labelOf(guess.signal, preview) })}</span>
        )}
      </td>
    </tr>
  );
}
