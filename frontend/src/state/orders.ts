/** What this screen has ordered, and the orders that the server has yet to give. */

import { computed, effect, signal } from "@preact/signals";
import type { Action, FollowUp, Order } from "../types";
import { Fetcher } from "./fetched";
import { isShadow, liveFrame, order, runId } from "./run";

/** This screen's last orders, and how many events there were before them. */
export const lastOrders = signal<{ orders: Pick<Order, "do" | "target">[]; after: number } | null>(null);

const waiting = new Fetcher<FollowUp[]>();
const eventCount = computed(() => liveFrame.value?.event_count ?? 0);

export const followUps = computed(() => waiting.answer.value ?? []);

effect(() => {
  void runId.value;
  lastOrders.value = null;
  waiting.forget();
});

/** A new `version` asks again. */
export function askForFollowUps(version: string): void {
  if (runId.value && !isShadow.value) waiting.want(`/runs/${runId.value}/follow-ups`, version);
}

export function act(action: Action): Promise<unknown> {
  lastOrders.value = { orders: [action], after: eventCount.value };
  return order("actions", action);
}

export function giveInTurn(orders: Order[]): Promise<unknown> {
  lastOrders.value = { orders, after: eventCount.value };
  return order("sequences", { orders });
}

export const withdraw = () => order("follow-ups/withdraw");
