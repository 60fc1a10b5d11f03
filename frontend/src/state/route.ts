/** The address says which page, which run, which part of it and which moment the screen shows. */

import { computed, signal } from "@preact/signals";

export type Choices = Record<string, string | null | undefined>;

// Browsers refuse a flood of changes to the address, such as dragging the timeline would make.
const SETTLE_MS = 200;
const PAGES: Record<string, "runs" | "new" | "audit" | "field" | "wall" | "health" | "studies"> = {
  "/runs": "runs",
  "/runs/new": "new",
  "/audit": "audit",
  "/field": "field",
  "/field/wall": "wall",
  "/field/health": "health",
  "/studies": "studies",
};

const address = signal(new URL(location.href));
let settling = 0;
addEventListener("popstate", () => {
  clearTimeout(settling);
  address.value = new URL(location.href);
});

export const studyInAddress = computed(() => /^\/studies\/([^/]+)/.exec(address.value.pathname)?.[1] ?? null);

export const page = computed(
  () => PAGES[address.value.pathname] ?? (studyInAddress.value ? ("study" as const) : ("run" as const)),
);

export const runInAddress = computed(() => /^\/runs\/([^/]+)/.exec(address.value.pathname)?.[1] ?? null);

export const chosen = (key: string) => address.value.searchParams.get(key);

export const isWall = computed(() => chosen("wall") !== null);

/** This page's address with other choices. Null takes one away. */
export function addressWith(choices: Choices): string {
  const next = new URL(address.value);
  for (const [key, value] of Object.entries(choices)) {
    if (value === null) next.searchParams.delete(key);
    else if (value !== undefined) next.searchParams.set(key, value);
  }
  return next.pathname + next.search;
}

/** A step that the browser's Back button undoes. */
export function go(path: string): void {
  clearTimeout(settling);
  history.replaceState(null, "", address.peek());
  history.pushState(null, "", path);
  address.value = new URL(location.href);
}

export function choose(choices: Choices): void {
  address.value = new URL(addressWith(choices), location.href);
  clearTimeout(settling);
  settling = setTimeout(() => history.replaceState(null, "", address.peek()), SETTLE_MS);
}
