/** The scenario in the form. A field is named by its path, such as `trains[0].service`, as the server's errors are. */

import { computed, signal } from "@preact/signals";
import type { Problem } from "../api";

export interface Tree {
  [key: string]: unknown;
}

const NUMERIC = /^(seed|speed|count|rate|percent|notch|.*_(s|m|mm|kmh|percent))$/;

export const draft = signal<Tree>({});
/** By the path of the field that shows them. The empty path is the form as a whole. */
export const errors = signal<Record<string, string[]>>({});

const stepsOf = (path: string) => path.match(/[^.[\]]+/g) ?? [];

export const valueAt = (path: string) =>
  stepsOf(path).reduce<unknown>((node, step) => (node as Tree | undefined)?.[step], draft.value);

export const rowsAt = (path: string) => (valueAt(path) ?? []) as Tree[];

export function setAt(path: string, value: unknown): void {
  function changed(node: unknown, [step = "", ...rest]: string[]): unknown {
    const inner = rest.length ? changed((node as Tree | undefined)?.[step], rest) : value;
    return Array.isArray(node) ? node.with(Number(step), inner) : { ...(node as Tree), [step]: inner };
  }
  draft.value = changed(draft.value, stepsOf(path)) as Tree;
  // Also those within it, since the rows of a list may have moved.
  errors.value = Object.fromEntries(
    Object.entries(errors.value).filter(
      ([at]) => !`${at}.`.replaceAll("[", ".").startsWith(`${path}.`.replaceAll("[", ".")),
    ),
  );
}

/** What is no number goes as it was typed, so that the server says what is wrong with it. */
const number = (text: string) =>
  Number.isFinite(Number(text)) && Math.abs(Number(text)) <= Number.MAX_SAFE_INTEGER ? Number(text) : text;

function written(key: string, value: unknown): unknown {
  if (key === "line" || value === null || value === undefined) return value || undefined;
  if (typeof value === "string") {
    const text = value.trim().replaceAll("−", NUMERIC.test(key) ? "-" : "−");
    if (key === "halts_mm")
      return text
        ? text
            .split(/[\s,;]+/)
            .filter(Boolean)
            .map(number)
        : undefined;
    return text === "" ? undefined : NUMERIC.test(key) ? number(text) : text;
  }
  if (Array.isArray(value)) return value.length ? value.map((entry) => written("", entry) ?? {}) : undefined;
  if (typeof value !== "object") return value;
  const entries = Object.entries(value)
    .map(([name, inner]) => [name, written(name, inner)])
    .filter(([, inner]) => inner !== undefined);
  return entries.length ? Object.fromEntries(entries) : undefined;
}

/** Without what was left empty. */
export const scenario = computed(() => (written("", draft.value) ?? {}) as Tree);

/** Puts each problem at its field, or else at the nearest part of the form that holds that field. */
export function place(problems: Problem[], form: HTMLElement): void {
  const shown = new Set([...form.querySelectorAll<HTMLElement>("[data-path]")].map(({ dataset }) => dataset.path));
  const placed: Record<string, string[]> = {};
  for (const { field, message } of problems) {
    let path = field;
    while (path && !shown.has(path)) path = path.replace(/(\.?[^.[]+|\[[^[]*)$/, "").replace(/[.[]$/, "");
    const rest = field.slice(path.length).replace(/^\./, "");
    placed[path] = [...(placed[path] ?? []), rest && !rest.startsWith("[") ? `${rest}: ${message}` : message];
  }
  errors.value = placed;
}
