import { computed, type ReadonlySignal } from "@preact/signals";

/** Passes a value through text, so that its readers redraw only when its content changes, and not with every frame. */
export function steady<T>(work: () => T): ReadonlySignal<T> {
  const text = computed(() => JSON.stringify(work()));
  return computed(() => JSON.parse(text.value));
}
