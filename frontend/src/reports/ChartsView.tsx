import { query } from "../api";
import { t } from "../language";
import type { Option } from "../shell/fields";
import { Chooser, Panel, Segments } from "../shell/Panel";
import { platform, platforms } from "../state/focus";
import { choose, chosen } from "../state/route";
import { hasFrame, layout, runId, status } from "../state/run";
import { trainIds } from "../train/facts";
import { Histograms } from "./Histograms";
import { reportS, useReport } from "./moment";
import { ScopeChoices, spanS } from "./scope";
import { PathKey, TimeDistance } from "./TimeDistance";

const slugs = (all: string, names: string[]): Option[] => [["", all], ...names.map((name): Option => [name, name])];

export function ChartsView() {
  const [run, line] = [runId.value, layout.value];
  if (!run || !line || !hasFrame.value) return null;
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
      <Panel title={t("Time and distance")} area="paths" aside={pathChoices}>
        <TimeDistance run={run} layout={line} now_s={reportS.value} span_s={spanS.value} version={status.value} />
      </Panel>
      <StopErrors />
      <Exports />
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

function Exports() {
  const train = chosen("train");
  const files: [path: string, label: string][] = [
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
        ]
      : []),
    ["scenario", t("Scenario (JSON)")],
  ];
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
