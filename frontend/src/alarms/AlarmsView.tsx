import { clock, dateAndTime } from "../format";
import { say, t } from "../language";
import { FollowUps } from "../panels/FollowUps";
import { Link } from "../shell/Link";
import { Headings, Panel, Scrolls, Segments } from "../shell/Panel";
import { alarmsLeftOut, allAlarms, openAlarms } from "../state/alarms";
import { choose, chosen } from "../state/route";
import type { Alarm } from "../types";
import { AcknowledgeAll, Answers } from "./answers";
import { addressOf, PRIORITY_NAMES, PrioritySign, STATE_NAMES } from "./looks";
import { Remedies } from "./Remedies";

const HEADINGS = [t("Priority"), t("Alarm"), t("Cause and remedy"), t("Count"), t("First"), t("Last"), t("State"), ""];

export function AlarmsView() {
  const all = allAlarms.value;
  const lists = { open: openAlarms.value, shelved: all.filter(({ state }) => state === "shelved"), all };
  const which = (["shelved", "all"] as const).find((name) => name === chosen("state")) ?? "open";
  const choices = {
    open: t("Open ({n})", { n: lists.open.length }),
    shelved: t("Shelved ({n})", { n: lists.shelved.length }),
    all: t("All ({n})", { n: all.length }),
  };
  const aside = (
    <div class="choices">
      <AcknowledgeAll />
      <Segments choices={choices} chosen={which} onChoose={(state) => choose({ state })} />
    </div>
  );
  return (
    <div class="view alarms-view">
      <Panel title={t("Alarms")} area="alarms" aside={aside}>
        <Scrolls label={t("List of alarms")}>
          <table class="listing">
            <Headings of={HEADINGS} />
            <tbody>
              {lists[which].map((alarm) => (
                <Row key={alarm.id} alarm={alarm} />
              ))}
            </tbody>
          </table>
          {lists[which].length === 0 && <p class="nothing">{t("No alarm")}</p>}
          {alarmsLeftOut.value > 0 && (
            <p class="nothing">{t("{n} less urgent ones are left out.", { n: alarmsLeftOut.value })}</p>
          )}
        </Scrolls>
      </Panel>
      <FollowUps />
    </div>
  );
}

function Row({ alarm }: { alarm: Alarm }) {
  const { acknowledged_by, acknowledged_at, shelved_by, shelved_until, cleared_s } = alarm;
  return (
    <tr class={`alarm-row ${alarm.priority} ${alarm.state}`} data-alarm={alarm.kind}>
      <td class="tight">
        <PrioritySign alarm={alarm} /> {PRIORITY_NAMES[alarm.priority]}
      </td>
      <td>
        <b>{say(alarm.title)}</b>
        <br />
        <Link to={addressOf(alarm)}>{alarm.subject}</Link>
      </td>
      <td>
        {say(alarm.cause)}.<br />
        <em>{say(alarm.remedy)}</em>
        <Remedies alarm={alarm} />
      </td>
      <td data-count>{alarm.count}</td>
      <td>{clock(alarm.first_s, 1)}</td>
      <td class="tight">
        <Link to={addressOf(alarm, true)} title={t("Replay this moment")}>
          {clock(alarm.last_s, 1)}
        </Link>
        <small>{dateAndTime(alarm.raised_at)}</small>
      </td>
      <td>
        <span data-state>{STATE_NAMES[alarm.state]}</span>
        {cleared_s !== null && <small>{t("Cleared at {time}", { time: clock(cleared_s, 1) })}</small>}
        {acknowledged_by && acknowledged_at && (
          <small>
            {t("Acknowledged by {user}, {time}", { user: acknowledged_by, time: dateAndTime(acknowledged_at) })}
          </small>
        )}
        {shelved_by && shelved_until && (
          <small>
            {t("Shelved by {user} until {time}", { user: shelved_by, time: dateAndTime(shelved_until) })}
            {alarm.shelved_for && `: ${alarm.shelved_for}`}
          </small>
        )}
      </td>
      <td class="tight">
        <Answers alarm={alarm} />
      </td>
    </tr>
  );
}
