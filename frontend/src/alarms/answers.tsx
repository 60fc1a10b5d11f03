/** What an operator can do about an alarm. */

import { useSignal } from "@preact/signals";
import { minutes } from "../format";
import { say, t } from "../language";
import { openMenu } from "../shell/Device";
import { Dialog } from "../shell/Dialog";
import { filledIn, Options } from "../shell/fields";
import { acknowledge, answer, mayAnswer, needsAcknowledgement, unacknowledged } from "../state/alarms";
import { mayAct } from "../state/run";
import type { Alarm } from "../types";

const TERMS = Object.entries(minutes(1, 5, 15, 30, 60, 240, 480, 1440));

export function Answers({ alarm }: { alarm: Alarm }) {
  const isShelving = useSignal(false);
  if (!mayAnswer.value) return null;
  const button = (label: string, onClick: () => unknown) => (
    <button type="button" aria-label={`${label}: ${say(alarm.title)}, ${alarm.subject}`} onClick={onClick}>
      {label}
    </button>
  );
  const isShelved = alarm.state === "shelved";
  return (
    <div class="answers">
      {needsAcknowledgement(alarm) && button(t("Acknowledge"), () => acknowledge([alarm]))}
      {isShelved && button(t("Unshelve"), () => answer(alarm, "unshelve"))}
      {!isShelved && alarm.priority !== "critical" && button(t("Shelve…"), () => (isShelving.value = true))}
      {mayAct.value && alarm.cleared_s === null && button(t("Recover…"), () => openMenu(alarm.subject))}
      {isShelving.value && <Shelving alarm={alarm} onClose={() => (isShelving.value = false)} />}
    </div>
  );
}

export function AcknowledgeAll() {
  return (
    mayAnswer.value &&
    unacknowledged.value.length > 1 && (
      <button type="button" onClick={() => acknowledge(unacknowledged.value)}>
        {t("Acknowledge all")}
      </button>
    )
  );
}

function Shelving({ alarm, onClose }: { alarm: Alarm; onClose: () => void }) {
  function submit(event: SubmitEvent) {
    void answer(alarm, "shelve", filledIn(event));
    onClose();
  }
  return (
    <Dialog title={`${say(alarm.title)}, ${alarm.subject}`} class="narrow" onClose={onClose}>
      <p>{t("A shelved alarm is silent on every screen. If it still stands when the time is up, it comes back.")}</p>
      <form class="stacked" onSubmit={submit}>
        <label>
          {t("Shelve for")}
          <select name="for_s">
            <Options of={TERMS} />
          </select>
        </label>
        <label>
          {t("Reason")}
          <input name="reason" maxLength={120} />
        </label>
        <button type="submit" class="primary">
          {t("Shelve")}
        </button>
      </form>
    </Dialog>
  );
}
