/** An alarm's remedies as buttons. Each gives its orders to the alarm's own devices. */

import { useSignal } from "@preact/signals";
import { say, t } from "../language";
import { ASK_TWICE } from "../shell/DeviceMenu";
import { actionInWords, OverrideTag } from "../shell/fields";
import { followUps, giveInTurn } from "../state/orders";
import { mayAct } from "../state/run";
import { catalogue } from "../state/session";
import type { Alarm, Remedy } from "../types";

export function Remedies({ alarm }: { alarm: Alarm }) {
  if (!mayAct.value || alarm.cleared_s !== null || alarm.remedies.length === 0) return null;
  return (
    <div class="remedies">
      {alarm.remedies.map((remedy) => (
        <RemedyButton key={remedy.label} remedy={remedy} subject={alarm.subject} />
      ))}
    </div>
  );
}

function RemedyButton({ remedy: { label, orders }, subject }: { remedy: Remedy; subject: string }) {
  const [asked, isSending] = [useSignal(false), useSignal(false)];
  const isOverride = orders.some((order) => catalogue.value.actions[order.do]?.is_override);
  const last = orders.findLast((order) => order.after_s > 0);
  const isUnderWay = followUps.value.some(({ action }) => action.do === last?.do && action.target === last.target);
  async function press() {
    asked.value = !asked.value && orders.some((order) => ASK_TWICE.includes(order.do));
    if (asked.value) return;
    isSending.value = true;
    await giveInTurn(orders);
    isSending.value = false;
  }
  const text = asked.value ? `${t("Confirm")}: ${say(label)}` : say(label);
  return (
    <button
      type="button"
      class={asked.value ? "grave" : ""}
      disabled={isSending.value || isUnderWay}
      aria-label={`${text}${isOverride ? ` (${t("override")})` : ""}: ${subject}`}
      title={orders.map((order) => actionInWords({ ...order, after_s: order.after_s || "" })).join("\n")}
      onClick={press}
      onBlur={() => (asked.value = false)}
    >
      {text} {isOverride && <OverrideTag />}
    </button>
  );
}
