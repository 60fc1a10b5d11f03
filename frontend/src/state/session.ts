/** Who is at this screen, and what the server last refused them. */

import { computed, signal } from "@preact/signals";
import { get, Refusal } from "../api";
import type { Catalogue, User } from "../types";

export const user = signal<User | null>(null);
export const catalogue = signal<Catalogue>({ actions: {}, faults: {} });
export const mayOperate = computed(() => user.value !== null && user.value.role !== "viewer");
export const complaint = signal<string | null>(null);

export async function loadSession(): Promise<void> {
  [user.value, catalogue.value] = await Promise.all([get<User>("/me"), get<Catalogue>("/catalogue")]);
}

/** Shows why a request failed, and gives undefined. */
export async function attempt<T>(request: Promise<T>): Promise<T | undefined> {
  complaint.value = null;
  try {
    return await request;
  } catch (error) {
    complaint.value = error instanceof Refusal ? error.message : "The server did not answer. Try again.";
    return undefined;
  }
}
