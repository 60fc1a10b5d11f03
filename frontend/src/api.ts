import { say } from "./language";

export const csrfToken = document.querySelector<HTMLMetaElement>("meta[name=csrf-token]")?.content ?? "";

export interface Problem {
  field: string;
  message: string;
}

export class Refusal extends Error {
  constructor(
    message: string,
    readonly problems: Problem[] = [],
  ) {
    super(message);
  }
}

async function call<T>(path: string, init: RequestInit): Promise<T> {
  const response = await fetch(`/api/v1${path}`, init);
  if (response.status === 401) {
    location.assign(`/login?next=${encodeURIComponent(location.pathname + location.search)}`);
  }
  if (response.status >= 500) throw new Error(`The server failed (${response.status}).`);
  const body = response.status === 204 ? null : await response.json();
  if (response.ok) return body;
  const detail: string | Problem[] = body.detail;
  if (typeof detail === "string") throw new Refusal(say(detail));
  const problems = detail.map(({ field, message }) => ({ field, message: say(message) }));
  throw new Refusal(problems.map(({ field, message }) => `${field}: ${message}`).join("; "), problems);
}

export function get<T>(path: string): Promise<T> {
  return call(path, {});
}

export function post<T>(path: string, body: object = {}): Promise<T> {
  const headers = { "Content-Type": "application/json", "X-CSRFToken": csrfToken };
  return call(path, { method: "POST", headers, body: JSON.stringify(body) });
}

export function remove(path: string): Promise<null> {
  return call(path, { method: "DELETE", headers: { "X-CSRFToken": csrfToken } });
}

export function upload<T>(path: string, body: FormData | Blob | string | null): Promise<T> {
  return call(path, { method: "POST", headers: { "X-CSRFToken": csrfToken }, body });
}

type Value = string | number | boolean | null | undefined;

/** Leaves out what is empty, and repeats the name for each entry of a list. */
export function query(values: Record<string, Value | Value[]>): string {
  const pairs = Object.entries(values).flatMap(([name, given]) =>
    [given].flat().flatMap((value) => (value == null || value === "" ? [] : [[name, String(value)]])),
  );
  return `?${new URLSearchParams(pairs)}`;
}
