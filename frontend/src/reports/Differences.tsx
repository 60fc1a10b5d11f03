import { clipped, clock } from "../format";
import { say, t } from "../language";
import { actionInWords } from "../shell/fields";
import { Link } from "../shell/Link";
import { Headings, Scrolls } from "../shell/Panel";
import { useFetched } from "../state/fetched";
import type { Comparison, Report, Run } from "../types";

const FIGURES = {
  hazards: t("Hazards"),
  alarms: t("Alarms"),
  calls: t("Calls"),
  first_halts_in_tolerance: t("First halts within tolerance"),
  mean_error_mm: t("Stop error, mean (mm)"),
  sd_error_mm: t("Stop error, SD (mm)"),
  mean_standing_s: t("Time at a platform, mean (s)"),
  longest_standing_s: t("Time at a platform, longest (s)"),
  mean_late_s: t("Delay, mean (s)"),
  most_late_s: t("Delay, worst (s)"),
  mean_headway_s: t("Headway, mean (s)"),
  longest_headway_s: t("Headway, longest (s)"),
};
const OF_PEOPLE = { boarded: t("Boarded"), left_behind: t("Left behind") };
const LETTERS = ["A", "B"];

const written = (value: number | null | undefined, signDisplay: "auto" | "exceptZero" = "auto") =>
  value?.toLocaleString("en-GB", { maximumFractionDigits: 1, signDisplay }).replace("-", "−") ?? "–";

export function Figures({ reports }: { reports: readonly (Report | undefined)[] }) {
  return (
    <Scrolls label={t("Figures of both runs")}>
      <table class="listing compact numbers">
        <Headings of={["", ...LETTERS, "B − A"]} />
        <tbody>
          {Object.entries({ ...FIGURES, ...(reports.some((report) => report?.people) && OF_PEOPLE) }).map(
            ([name, label]) => {
              const [a, b] = reports.map((report) => report?.figures[name]);
              return (
                <tr key={name} data-figure={name}>
                  <th scope="row">{label}</th>
                  <td>{written(a)}</td>
                  <td>{written(b)}</td>
                  <td>{a != null && b != null && a !== b && <b>{written(b - a, "exceptZero")}</b>}</td>
                </tr>
              );
            },
          )}
        </tbody>
      </table>
    </Scrolls>
  );
}

export function Differences({ runs, version }: { runs: [Run, Run]; version: string }) {
  const found = useFetched<Comparison>(`/runs/${runs[0].id}/comparison/${runs[1].id}`, version, 2000);
  if (!found) return null;
  const { settings, actions, first_events } = found;
  const shown = (value: unknown) =>
    value == null ? "–" : clipped(typeof value === "object" ? JSON.stringify(value) : String(value), 60);
  return (
    <Scrolls label={t("What differs")}>
      <div class="differences-list">
        {settings.length > 0 && <h3>{t("Settings")}</h3>}
        {settings.map(({ field, values }) => (
          <p key={field}>
            <code>{field}</code> {shown(values[0])} → {shown(values[1])}
          </p>
        ))}
        {actions.flat().length > 0 && <h3>{t("Actions that only one has")}</h3>}
        {actions.flatMap((own, side) =>
          own.map((action, place) => (
            <p key={`${side} ${place}`}>
              <b>{LETTERS[side]}</b> {clock(Number(action.at_s), 1)} {actionInWords(action)}
            </p>
          )),
        )}
        <h3>{t("Where they part")}</h3>
        {first_events?.map((event, side) => (
          <p key={side}>
            <b>{LETTERS[side]}</b>{" "}
            {event ? (
              <>
                <Link to={`/runs/${runs[side]?.id}?t=${event.t_s}`}>{clock(event.t_s, 2)}</Link> {event.subject}:{" "}
                {say(event.message)}
              </>
            ) : (
              t("No further event.")
            )}
          </p>
        )) ?? <p>{t("Nowhere: their events are the same, as far as both have run.")}</p>}
      </div>
    </Scrolls>
  );
}
