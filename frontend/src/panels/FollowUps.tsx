import { useEffect } from "preact/hooks";
import { clock, hasEnded } from "../format";
import { t } from "../language";
import { useRefresh } from "../runs/Pager";
import { actionInWords } from "../shell/fields";
import { Panel } from "../shell/Panel";
import { useEvents } from "../state/events";
import { askForFollowUps, followUps, withdraw } from "../state/orders";
import { isReplay, mayAct, status } from "../state/run";

/** The orders of a remedy that are still to be given, so that none comes as a surprise. */
export function FollowUps() {
  // An order is an event, on whichever screen it was given. Their withdrawal is none, so a list in sight is polled.
  const [newest] = useEvents({ kinds: ["action", "action_refused"], most: 1, live: true });
  const turn = useRefresh(1000);
  const version = `${newest?.seq} ${followUps.value.length > 0 && !hasEnded(status.value) && turn}`;
  useEffect(() => askForFollowUps(version), [version]);
  if (followUps.value.length === 0 || isReplay.value || hasEnded(status.value)) return null;
  const aside = mayAct.value && (
    <button type="button" onClick={withdraw}>
      {t("Withdraw")}
    </button>
  );
  return (
    <Panel title={t("Orders to come")} area="follow-ups" aside={aside}>
      <ol class="event-list" tabindex={0} aria-label={t("Orders to come")}>
        {followUps.value.map(({ action, due_s }, index) => (
          <li key={index}>
            <time>{due_s === null ? "…" : clock(due_s, 1)}</time>
            <p>{actionInWords(action)}</p>
          </li>
        ))}
      </ol>
    </Panel>
  );
}
