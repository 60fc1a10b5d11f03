/** One door, or all of a platform's together, by day. */

import { useSignal } from "@preact/signals";
import { grouped } from "../format";
import { say, t } from "../language";
import { Panel, Segments } from "../shell/Panel";
import { useFetched } from "../state/fetched";
import { DayChart } from "./DayChart";
import { Finding, MEASURES, pathOf, platformName, SimulatedTag, seconds, span } from "./looks";
import type { Day, Door, Judged, Measure, PlatformHealth } from "./types";

const STARTS = {
  command: t("Timed from the command."),
  own_switch: t("Timed from the door's own switch."),
  train_doors: t("Timed from the train's doors."),
  first_door: t("Timed from the usual door."),
};

export function DoorPanel({ platform, door, version }: { platform: PlatformHealth; door?: Door; version: number }) {
  const path = pathOf(platform, "/days", door?.door);
  const [days, picked] = [useFetched<Day[]>(path, version), useSignal<[string, Measure] | null>(null)];
  const judged = door ?? platform;
  const measure = picked.value?.[0] === path ? picked.value[1] : judged.finding ? judged.trend_of : "closing";
  const name = door ? t("Door {name} (PSD {number})", { name: door.name, number: door.door }) : t("all doors");
  const repairs = platform.repairs.filter((each) => each.door === null || each.door === door?.door);
  const aside = (
    <div class="choices">
      <Segments choices={MEASURES} chosen={measure} onChoose={(key) => (picked.value = [path, key])} />
      <a href={`/api/v1${pathOf(platform, "/report.xlsx")}`}>xlsx</a>
    </div>
  );
  return (
    <Panel title={`${name}: ${platformName(platform)}`} area="chart" aside={aside}>
      <div class="door-story">
        <p data-story>
          <SimulatedTag of={platform} /> <Finding of={judged} /> {storyOf(judged, measure)}
        </p>
        <DayChart days={days ?? []} measure={measure} repairs={repairs} name={door?.name ?? t("all doors")} />
        <p class="note">
          {t("{n} calls, {days}.", { n: grouped(platform.calls), days: span(platform) })}{" "}
          {measure !== "reopenings" && STARTS[judged[measure].start]} {platform.warnings.map(say).join(" ")}
        </p>
      </div>
    </Panel>
  );
}

function storyOf(judged: Judged, measure: Measure): string {
  if (measure === "reopenings") {
    const { calls, reopened, neighbours_percent } = judged.reopenings;
    if (calls === 0) return "";
    const own = t("Reopened at {n} of its last {calls} calls.", { n: grouped(reopened), calls: grouped(calls) });
    return neighbours_percent === null ? own : `${own} ${t("Its neighbours: {n}%.", { n: neighbours_percent })}`;
  }
  const { baseline_s, recent_s } = judged[measure];
  if (baseline_s === null || recent_s === null) return t("Too few calls yet to hold against a baseline.");
  return t("{now} lately, against a baseline of {baseline}.", {
    now: seconds(recent_s),
    baseline: seconds(baseline_s),
  });
}
