import { say } from "../language";
import { ownerOf } from "../state/alarms";
import { useEvents } from "../state/events";
import { lastOrders } from "../state/orders";
import { catalogue } from "../state/session";
import type { RunEvent } from "../types";

/** Why this screen's last orders had no effect. The server takes them at once; only the run can tell. */
export function useRefusals(): string {
  const { orders = [], after = 0 } = lastOrders.value ?? {};
  const owners = [...new Set(orders.map(({ target }) => ownerOf(target)))];
  const outcomes = useEvents({ kinds: ["action", "action_refused"], owners, live: true }).filter(
    (event) => event.seq > after && orders.some((order) => order.do === event.do && order.target === event.subject),
  );
  // A remedy repairs every device that may be to blame, and some of them are sound.
  const hasRepaired = outcomes.some((event) => event.kind === "action" && event.do === "repair");
  const named = (event: RunEvent) =>
    orders.length > 1 ? ` (${say(catalogue.value.actions[String(event.do)]?.label ?? "")})` : "";
  return outcomes
    .filter((event) => event.kind === "action_refused" && !(hasRepaired && event.do === "repair"))
    .map((event) => `${event.subject}${named(event)}: ${say(String(event.reason))}.`)
    .join(" ");
}
