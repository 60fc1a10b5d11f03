/** Who is at this screen, and what the server last refused them. */

import { computed, signal } from "@preact/signals";
import { Refusal } from "../api";
import { t } from "../language";
import type { Catalogue, User } from "../types";
import { Fetcher } from "./fetched";
import { isWall } from "./route";

const NOTHING: Catalogue = { actions: {}, faults: {}, alarms: {}, hazards: {}, deeds: {} };

const [me, known] = [new Fetcher<User>(), new Fetcher<Catalogue>()];

export const user = me.answer;
export const catalogue = computed(() => known.answer.value ?? NOTHING);
export const mayOperate = computed(() => user.value !== undefined && user.value.role !== "viewer" && !isWall.value);
export const complaint = signal<string | null>(null);

export function loadSession(): void {
  me.want("/me");
  known.want("/catalogue");
}

export const whyFailed = (error: unknown) =>
  error instanceof Refusal ? error.message : t("The server did not answer. Try again.");

/** Shows why a request failed, and gives undefined. */
export async function attempt<T>(request: Promise<T>): Promise<T | undefined> {
  complaint.value = null;
  try {
    return await request;
  } catch (error) {
    complaint.value = whyFailed(error);
    return undefined;
  }
}
