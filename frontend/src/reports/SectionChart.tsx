/** A heat map of sections by time, for each direction. It is a table, so its figures can be read and copied. */

import { useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import { clamp, clock, grouped, nameOf, timeOfDay } from "../format";
import { t } from "../language";
import { SHADES_PERCENT, shadeOf } from "../people/load";
import { useFetched } from "../state/fetched";
import { isReplay, status } from "../state/run";
import type { Direction, Layout, SectionCell, Sections } from "../types";

export type Measure = "load_percent" | "traction_kwh";

const STEPS_S: [span_s: number, step_s: number][] = [
  [600, 120],
  [3600, 300],
  [14_400, 900],
];
const LONGEST_STEP_S = 1800;
// A running run is asked again this many times in a step.
const ASKS_A_STEP = 20;
const FEWEST_COLUMNS = 6;
// With more, a cell has no room for its figure, nor each column for its time.
const MOST_WRITTEN = 13;
const MOST_TIMES = 7;
const MOVES: Record<string, [rows: number, columns: number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  Home: [0, Number.NEGATIVE_INFINITY],
  End: [0, Number.POSITIVE_INFINITY],
};

interface Props {
  run: string;
  layout: Layout;
  measure: Measure;
  now_s: number;
  span_s: number;
}

export function SectionChart({ run, layout, measure, now_s, span_s }: Props) {
  const step_s = STEPS_S.find(([most_s]) => span_s <= most_s)?.[1] ?? LONGEST_STEP_S;
  const every_s = step_s / ASKS_A_STEP;
  const to_s = status.value === "running" && !isReplay.value ? Math.floor(now_s / every_s) * every_s : now_s;
  const path = `/runs/${run}/sections?to_s=${to_s}&span_s=${span_s}&step_s=${step_s}`;
  const sections = useFetched<Sections>(path, status.value, 1000);
  return sections ? <HeatMaps sections={sections} layout={layout} measure={measure} /> : null;
}

const keyOf = (from: string, to: string, from_s: number) => `${from} ${to} ${from_s}`;

function HeatMaps({ sections, layout, measure }: { sections: Sections; layout: Layout; measure: Measure }) {
  const { from_s, to_s, step_s, directions } = sections;
  const pointed = useSignal<Parameters<typeof keyOf> | null>(null);
  const count = Math.max(FEWEST_COLUMNS, Math.floor((to_s - from_s) / step_s) + 1);
  const columns_s = Array.from({ length: count }, (_, n) => from_s + n * step_s);
  const cells = useMemo(
    () => new Map(sections.cells.map((cell) => [keyOf(cell.from_station, cell.to_station, cell.from_s), cell])),
    [sections],
  );
  const [bounds, unit] = measure === "load_percent" ? [SHADES_PERCENT, "%"] : [boundsKwh(sections.cells), " kWh"];
  const names = new Map(layout.stations.map((station) => [station.slug, nameOf(station)]));
  const time = (t_s: number) =>
    layout.start_time_s === null ? clock(t_s) : timeOfDay(layout.start_time_s + t_s).slice(0, 5);
  const sectionName = (from: string, to: string) => `${names.get(from)} → ${names.get(to)}`;
  const told = (from: string, to: string, at_s: number) =>
    `${sectionName(from, to)}, ${time(at_s)}–${time(at_s + step_s)}: ${inWords(cells.get(keyOf(from, to, at_s)))}`;
  const Readout = () => (
    <p role="status" data-readout>
      {pointed.value ? told(...pointed.value) : t("Point at a cell, or move with the arrow keys.")}
    </p>
  );

  function rowsOf({ sections: rows }: Direction) {
    return rows.map(([from, to], row) => (
      <tr key={`${from} ${to}`} data-section={`${from} ${to}`}>
        <th scope="row" title={sectionName(from, to)}>
          {sectionName(from, to)}
        </th>
        {columns_s.map((at_s, column) => {
          const value = cells.get(keyOf(from, to, at_s))?.[measure] ?? null;
          const point = () => {
            pointed.value = [from, to, at_s];
          };
          return (
            <td
              key={column}
              class={value === null ? "" : shadeOf(value, bounds)}
              tabindex={row || column ? -1 : 0}
              onFocus={point}
              onPointerEnter={point}
            >
              {value !== null && <span>{Math.round(value)}</span>}
            </td>
          );
        })}
      </tr>
    ));
  }

  const every = Math.ceil(count / MOST_TIMES);
  return (
    <div class="section-chart">
      <div class="heat-head">
        <Readout />
        <Legend bounds={bounds} unit={unit} />
      </div>
      <div class="heat-maps">
        {directions.map((direction) => {
          const service = layout.services.find(({ slug }) => slug === direction.service);
          const name = service ? nameOf(service) : t("Other sections");
          return (
            <table
              key={direction.service}
              class={`heat-map ${count > MOST_WRITTEN ? "fine" : ""}`}
              aria-label={name}
              onKeyDown={moveFocus}
            >
              <colgroup>
                <col />
                <col span={count} />
              </colgroup>
              <thead>
                <tr>
                  <th scope="col">{name}</th>
                  {columns_s.map((at_s, column) => (
                    <th key={column} scope="col" class={column % every || count - column < every ? "unwritten" : ""}>
                      <span>{time(at_s)}</span>
                    </th>
                  ))}
                </tr>
              </thead>
              <tbody>{rowsOf(direction)}</tbody>
            </table>
          );
        })}
      </div>
    </div>
  );
}

/** Round figures that part the range evenly. */
function boundsKwh(cells: SectionCell[]): number[] {
  const most_kwh = cells.reduce((most, cell) => Math.max(most, cell.traction_kwh ?? 0), 0);
  const each_kwh = [1, 2, 3, 4, 5, 10, 15, 20, 50].find((kwh) => kwh * (SHADES_PERCENT.length + 1) >= most_kwh) ?? 100;
  return SHADES_PERCENT.map((_, index) => (index + 1) * each_kwh);
}

function inWords(cell: SectionCell | undefined): string {
  if (!cell) return t("no train");
  const { trains, people, load_percent, fullest_percent, traction_kwh, regenerated_kwh } = cell;
  const parts = [t("trains {n}", { n: trains })];
  if (people !== null) {
    const [mean, most] = [Math.round(load_percent ?? 0), Math.round(fullest_percent ?? 0)];
    parts.push(t("{n} people", { n: grouped(people) }), t("mean {mean}%, fullest {most}%", { mean, most }));
  }
  if (traction_kwh !== null) {
    const [drawn, fed] = [traction_kwh.toFixed(1), (regenerated_kwh ?? 0).toFixed(1)];
    parts.push(t("each {drawn} kWh of traction, {fed} kWh regenerated", { drawn, fed }));
  }
  return parts.join(", ");
}

function moveFocus(event: KeyboardEvent): void {
  const [move, cell] = [MOVES[event.key], event.target];
  if (!move || !(cell instanceof HTMLTableCellElement)) return;
  event.preventDefault();
  const [row, rows] = [cell.closest("tr"), cell.closest("tbody")?.rows];
  const next = rows?.[(row?.sectionRowIndex ?? 0) + move[0]]?.cells;
  next?.[clamp(cell.cellIndex + move[1], 1, next.length - 1)]?.focus();
}

function Legend({ bounds, unit }: { bounds: number[]; unit: string }) {
  return (
    <ul class="heat-legend" aria-label={t("Legend")}>
      {[0, ...bounds].map((from, index) => (
        <li key={index} class={`shade-${index}`}>
          {index ? `≥ ${from}` : `< ${bounds[0]}`}
          {unit}
        </li>
      ))}
    </ul>
  );
}
