import { query } from "../api";
import { clock, hourOf } from "../format";
import { say, t } from "../language";
import { Link } from "../shell/Link";
import { Panel } from "../shell/Panel";
import { allAlarms, openAlarms } from "../state/alarms";
import { addressWith } from "../state/route";
import type { Alarm } from "../types";
import { AcknowledgeAll, Answers } from "./answers";
import { addressOf, PrioritySign, STATE_NAMES } from "./looks";
import { Remedies } from "./Remedies";

const SHELF = { view: "alarms", state: "shelved" };

/** What needs attention now, beside every view. */
export function AlarmsPanel() {
  const [open, shelved] = [openAlarms.value, allAlarms.value.filter(({ state }) => state === "shelved")];
  const onWall = shelved[0]?.run_id;
  const aside = (
    <div class="choices">
      {shelved.length > 0 && (
        <Link to={onWall ? `/runs/${onWall}${query(SHELF)}` : addressWith(SHELF)}>
          {t("{n} shelved", { n: shelved.length })}
        </Link>
      )}
      {open.length === 0 && <span>{t("No alarm")}</span>}
      <AcknowledgeAll />
    </div>
  );
  return (
    <Panel title={t("Needs attention")} area="attention" aside={aside}>
      {open.length > 0 && (
        <ul class="alarm-list">
          {open.map((alarm) => (
            <Card key={`${alarm.run_id} ${alarm.id}`} alarm={alarm} />
          ))}
        </ul>
      )}
    </Panel>
  );
}

function Card({ alarm }: { alarm: Alarm }) {
  const { state, count } = alarm;
  return (
    <li class={`alarm-row ${alarm.priority} ${state}`} data-alarm={alarm.kind}>
      <PrioritySign alarm={alarm} />
      <p>
        <Link to={addressOf(alarm)}>
          <b>{say(alarm.title)}</b> {alarm.subject}
        </Link>
        {count > 1 && <b data-count> ×{count}</b>}
      </p>
      <Link to={addressOf(alarm, true)} title={t("Replay this moment")}>
        {alarm.time ? hourOf(alarm.time) : clock(alarm.last_s)}
      </Link>
      <p class="story">
        {say(alarm.cause)}. <em>{say(alarm.remedy)}</em>
      </p>
      <Remedies alarm={alarm} />
      <div class="foot">
        <small data-state>
          {STATE_NAMES[state]}
          {alarm.acknowledged_by && `: ${alarm.acknowledged_by}`}
        </small>
        <Answers alarm={alarm} />
      </div>
    </li>
  );
}
