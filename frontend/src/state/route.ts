/** The address says which run, and which part of it, the screen shows. */

import { computed, signal } from "@preact/signals";

const address = signal(new URL(location.href));
addEventListener("popstate", () => {
  address.value = new URL(location.href);
});

export const runInAddress = computed(() => /^\/runs\/([^/]+)/.exec(address.value.pathname)?.[1] ?? null);

export const chosen = (key: string) => address.value.searchParams.get(key);

export function go(path: string): void {
  history.pushState(null, "", path);
  address.value = new URL(location.href);
}

export function choose(choices: Record<string, string | null>): void {
  const next = new URL(address.value);
  for (const [key, value] of Object.entries(choices)) {
    if (value === null) next.searchParams.delete(key);
    else next.searchParams.set(key, value);
  }
  history.replaceState(null, "", next);
  address.value = next;
}
