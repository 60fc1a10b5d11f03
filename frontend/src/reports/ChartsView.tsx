import { query } from "../api";
import { t } from "../language";
import { Totals } from "../people/Totals";
import type { Option } from "../shell/fields";
import { Chooser, Panel, Segments } from "../shell/Panel";
import { platform, platforms } from "../state/focus";
import { choose, chosen } from "../state/route";
import { hasDemand, hasFrame, layout, runId, run as shownRun, status } from "../state/run";
import { trainIds } from "../train/facts";
import { Histograms } from "./Histograms";
import { reportS, useReport } from "./moment";
import { SectionChart } from "./SectionChart";
import { ScopeChoices, SpanChoice, spanS } from "./scope";
import { PathKey, TimeDistance } from "./TimeDistance";

const slugs = (all: string, names: string[]): Option[] => [["", all], ...names.map((name): Option => [name, name])];

const TITLES = { paths: t("Time and distance"), loads: t("Load by section"), energy: t("Traction energy by section") };
type Chart = keyof typeof TITLES;

export function ChartsView() {
  const [run, line] = [runId.value, layout.value];
  if (!run || !line || !hasFrame.value) return null;
  const has = { paths: true, loads: hasDemand.value, energy: Object.values(line.car_types).some((car) => car.mass_t) };
  const charts = (Object.keys(TITLES) as Chart[]).filter((name) => has[name]);
  const chart = charts.find((name) => name === chosen("chart")) ?? "paths";
  const chartChoice = charts.length > 1 && (
    <nav class="chart-choice" aria-label={t("Charts")}>
      <Segments<string>
        choices={Object.fromEntries(charts.map((name) => [name, TITLES[name]]))}
        chosen={chart}
        onChoose={(next) => choose({ chart: next })}
      />
    </nav>
  );
  if (chart !== "paths") {
    return (
      <div class="view charts-view by-section">
        {chartChoice}
        <Panel title={TITLES[chart]} area="paths" aside={<SpanChoice />}>
          <SectionChart
            run={run}
            layout={line}
            measure={chart === "loads" ? "load_percent" : "traction_kwh"}
            now_s={reportS.value}
            span_s={spanS.value}
          />
        </Panel>
        {hasDemand.value && <Totals />}
        <Exports files={sectionFiles()} />
      </div>
    );
  }
  const pathChoices = (
    <div class="choices">
      <PathKey />
      <Chooser
        label={t("Train")}
        options={slugs(t("Pick out a train"), trainIds.value)}
        chosen={chosen("train")}
        onChoose={(train) => choose({ train })}
      />
      <ScopeChoices layout={line} />
    </div>
  );
  return (
    <div class="view charts-view">
      {chartChoice}
      <Panel title={TITLES.paths} area="paths" aside={pathChoices}>
        <TimeDistance run={run} layout={line} now_s={reportS.value} span_s={spanS.value} version={status.value} />
      </Panel>
      <StopErrors />
      <Exports files={runFiles()} />
    </div>
  );
}

function StopErrors() {
  const report = useReport(runId.value, reportS.value);
  const by = chosen("by") === "platform" ? "platform" : "car_type";
  const [other, only] = [by === "platform" ? ("car_type" as const) : ("platform" as const), chosen("only")];
  const options =
    by === "platform"
      ? slugs(t("All car types"), Object.keys(layout.value?.car_types ?? {}))
      : slugs(
          t("All platforms"),
          platforms.value.map(({ slug }) => slug),
        );
  const choices = (
    <div class="choices">
      <Chooser label={t("Only")} options={options} chosen={only} onChoose={(next) => choose({ only: next })} />
      <Segments
        choices={{ car_type: t("By car type"), platform: t("By platform") }}
        chosen={by}
        onChoose={(next) => choose({ by: next, only: null })}
      />
    </div>
  );
  return (
    <Panel title={t("Stop errors of first halts")} area="errors" aside={choices}>
      <Histograms stops={report?.stops.filter((group) => !only || group[other] === only)} by={by} />
    </Panel>
  );
}

type File = [path: string, label: string];

const sectionFiles = (): File[] => [
  ["sections.csv", t("Sections (CSV)")],
  ["calls.csv", t("Calls (CSV)")],
  ...(shownRun.value?.result?.passengers ? [["passengers.csv", t("Passengers (CSV)")] as File] : []),
];

function runFiles(): File[] {
  const train = chosen("train");
  return [
    ["calls.csv", t("Calls (CSV)")],
    ["events.csv", t("Events (CSV)")],
    ["signals.vcd", t("Signals (VCD)")],
    ...(train
      ? [[`signals.vcd${query({ owner: train })}`, t("Signals of {name} (VCD)", { name: train })] as [string, string]]
      : []),
    ...(platform.value
      ? [
          [
            `field-log.csv${query({ platform: platform.value.slug })}`,
            t("Simulated field log of {name}", { name: platform.value.slug }),
          ] as [string, string],
          [
            `field-log.csv${query({ platform: platform.value.slug, each_door: true })}`,
            t("The same with each PSD's signals"),
          ] as [string, string],
        ]
      : []),
    ["scenario", t("Scenario (JSON)")],
  ];
}

function Exports({ files }: { files: File[] }) {
  return (
    <Panel title={t("Export")} area="exports">
      <ul class="downloads">
        {files.map(([path, label]) => (
          <li key={path}>
            <a class="button" href={`/api/v1/runs/${runId.value}/${path}`} download="" title={label}>
              {label}
            </a>
          </li>
        ))}
      </ul>
    </Panel>
  );
}
