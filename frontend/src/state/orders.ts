/** What this screen has ordered, and the orders that the server has yet to give. */

import { computed, effect, signal } from "@preact/signals";
import type { Action, FollowUp, Order } from "../types";
import { Fetcher } from "./fetched";
import { isShadow, liveFrame, order, runId } from "./run";

const REST_MS = 500;

/** This screen's last orders, and how many events there were before them. */
export const lastOrders = signal<{ orders: Pick<Order, "do" | "target">[]; after: number } | null>(null);

const waiting = new Fetcher<FollowUp[]>(REST_MS);
const changes = signal(0);
const eventCount = computed(() => liveFrame.value?.event_count ?? 0);

export const followUps = computed(() => waiting.answer.value ?? []);

effect(() => {
  void runId.value;
  lastOrders.value = null;
  waiting.forget();
});

// An order is an event, on whichever screen it was given.
effect(() => {
  if (runId.value && !isShadow.value)
    waiting.want(`/runs/${runId.value}/follow-ups`, `${eventCount.value} ${changes.value}`);
});

export function act(action: Action): Promise<unknown> {
  lastOrders.value = { orders: [action], after: eventCount.value };
  return order("actions", action);
}

export function giveInTurn(orders: Order[]): Promise<unknown> {
  lastOrders.value = { orders, after: eventCount.value };
  return order("sequences", { orders });
}

export async function withdraw(): Promise<void> {
  await order("follow-ups/withdraw");
  changes.value++;
}
