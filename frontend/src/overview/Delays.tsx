import { late, nameOf } from "../format";
import { say, t } from "../language";
import { Link } from "../shell/Link";
import { Headings, Panel, Scrolls } from "../shell/Panel";
import { stationOf } from "../state/focus";
import { addressWith } from "../state/route";
import { frame } from "../state/run";
import { steady } from "../state/steady";
import { stage } from "../train/facts";
import { LATE_S } from "./TrainPills";

const HEADINGS = [t("Train"), t("Delay"), t("Next stop"), t("Now")];

const latestFirst = steady(() =>
  Object.entries(frame.value?.trains ?? {})
    .map(([id, train]) => {
      const next = stationOf(train.next_stop);
      const now = train.waits_for
        ? say(`Waits for ${train.waits_for}`)
        : train.held
          ? t("To be held")
          : stage(train)[1];
      return { id, late_s: train.late_s ?? 0, next: next ? nameOf(next) : "–", now };
    })
    .sort((a, b) => b.late_s - a.late_s),
);

export function Delays() {
  const trains = latestFirst.value;
  const summary = t("{late} of {all} trains a minute or more late", {
    late: trains.filter(({ late_s }) => late_s >= LATE_S).length,
    all: trains.length,
  });
  return (
    <Panel title={t("Delays")} area="delays" aside={<span>{summary}</span>}>
      <Scrolls label={t("Trains, the latest first")}>
        <table class="listing compact delay-table">
          <Headings of={HEADINGS} />
          <tbody>
            {trains.map(({ id, late_s, next, now }) => (
              <tr key={id} data-delay={id}>
                <td>
                  <Link to={addressWith({ view: "line", train: id, device: id })}>{id}</Link>
                </td>
                <td>{late_s >= LATE_S ? <mark>▲ {late(late_s)}</mark> : late(late_s)}</td>
                <td>{next}</td>
                <td title={now}>{now}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </Scrolls>
    </Panel>
  );
}
