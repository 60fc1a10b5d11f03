export const csrfToken = document.querySelector<HTMLMetaElement>("meta[name=csrf-token]")?.content ?? "";

export class Refusal extends Error {}

type Detail = string | { field: string; message: string }[];

async function call<T>(path: string, init: RequestInit): Promise<T> {
  const response = await fetch(`/api/v1${path}`, init);
  if (response.status === 401) {
    location.assign(`/login?next=${encodeURIComponent(location.pathname + location.search)}`);
  }
  if (response.status >= 500) throw new Error(`The server failed (${response.status}).`);
  const body = await response.json();
  if (response.ok) return body;
  const detail: Detail = body.detail;
  throw new Refusal(typeof detail === "string" ? detail : detail.map((p) => `${p.field}: ${p.message}`).join("; "));
}

export function get<T>(path: string): Promise<T> {
  return call(path, {});
}

export function post<T>(path: string, body: object = {}): Promise<T> {
  const headers = { "Content-Type": "application/json", "X-CSRFToken": csrfToken };
  return call(path, { method: "POST", headers, body: JSON.stringify(body) });
}
