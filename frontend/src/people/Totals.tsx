/** The run's passengers: in all, and at each platform. */

import { grouped, nameOf } from "../format";
import { t } from "../language";
import { reportS, useReport } from "../reports/moment";
import { Headings, Panel, Scrolls } from "../shell/Panel";
import { platforms, stationOf } from "../state/focus";
import { frame, isReplay, run, runId } from "../state/run";
import { steady } from "../state/steady";
import type { PassengerTotals, PlatformPeople } from "../types";

const TOTALS: Record<keyof PassengerTotals, string> = {
  entered: t("Entered"),
  arrived: t("Arrived"),
  waiting: t("Waiting"),
  on_board: t("On board"),
  stranded: t("Stranded"),
  boardings: t("Boarded"),
  left_behind: t("Left behind"),
  carried_on: t("Carried past their stop"),
  unserved: t("With no train their way"),
  waiting_minutes: t("Minutes of waiting"),
  riding_minutes: t("Minutes of riding"),
};
const HEADINGS = [t("Platform"), t("Alighted"), t("Boarded"), t("Left behind")];

const present = steady(() => ({
  waiting: Object.values(frame.value?.crowds ?? {}).reduce((sum, crowd) => sum + crowd.waiting, 0),
  on_board: Object.values(frame.value?.trains ?? {}).reduce((sum, train) => sum + (train.on_board ?? 0), 0),
}));

export function Totals() {
  const report = useReport(runId.value, reportS.value);
  return (
    <Panel title={t("Passengers")} area="people" aside={<span>{t("simulated")}</span>}>
      <Scrolls label={t("Passengers, in all and by platform")}>
        <InAll boardings={report?.figures.boarded} left_behind={report?.figures.left_behind} />
        <ByPlatform people={report?.people ?? []} />
      </Scrolls>
    </Panel>
  );
}

/** The rest of the totals come with the result. */
function InAll(soFar: Partial<Record<keyof PassengerTotals, number | null>>) {
  const totals = (!isReplay.value && run.value?.result?.passengers) || { ...soFar, ...present.value };
  return (
    <table class="listing compact numbers">
      <tbody>
        {(Object.keys(TOTALS) as (keyof PassengerTotals)[]).map(
          (name) =>
            totals[name] != null && (
              <tr key={name}>
                <th scope="row">{TOTALS[name]}</th>
                <td data-total={name}>{grouped(totals[name])}</td>
              </tr>
            ),
        )}
      </tbody>
    </table>
  );
}

function ByPlatform({ people }: { people: PlatformPeople[] }) {
  const rows = platforms.value.flatMap((platform) => {
    const [own, station] = [people.find((each) => each.platform === platform.slug), stationOf(platform.slug)];
    return own && station ? { ...own, station: nameOf(station), name: nameOf(platform) } : [];
  });
  return (
    <table class="listing compact numbers platform-people">
      <Headings of={HEADINGS} />
      <tbody>
        {rows.map(({ platform, station, name, alighted, boarded, left_behind }) => (
          <tr key={platform} data-people={platform}>
            <th scope="row" title={`${station} ${name}`}>
              {station} <small>{name}</small>
            </th>
            <td>{grouped(alighted)}</td>
            <td>{grouped(boarded)}</td>
            <td>{grouped(left_behind)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
