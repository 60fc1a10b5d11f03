/** Keeps up with an answer of the server: one request at a time, and always for the newest question. */

import { signal } from "@preact/signals";
import { useEffect, useMemo } from "preact/hooks";
import { get, Refusal } from "../api";

const RETRY_AFTER_MS = 1000;

const pause = (ms: number) => new Promise((resume) => setTimeout(resume, ms));

export class Fetcher<T> {
  /** The last answer stays until the next has come. */
  readonly answer = signal<T | undefined>(undefined);
  readonly failure = signal<Error | null>(null);
  #wanted: { path: string; key: string } | null = null;
  #answered = "";
  #busy = false;
  #era = 0;

  constructor(readonly restMs = 0) {}

  /** A new `version` asks the same question again. */
  want(path: string, version: unknown = ""): void {
    this.#wanted = { path, key: `${path} ${version}` };
    if (!this.#busy) void this.#catchUp();
  }

  forget(): void {
    [this.#wanted, this.#answered] = [null, ""];
    this.#era++;
    [this.answer.value, this.failure.value] = [undefined, null];
  }

  async #catchUp(): Promise<void> {
    this.#busy = true;
    while (this.#wanted && this.#wanted.key !== this.#answered) {
      const [{ path, key }, era] = [this.#wanted, this.#era];
      const [answer, failure] = await get<T>(path).then(
        (value) => [value, null] as const,
        (error: Error) => [undefined, error] as const,
      );
      if (era !== this.#era) continue;
      const isFinal = !failure || failure instanceof Refusal;
      this.failure.value = failure;
      if (isFinal) [this.#answered, this.answer.value] = [key, answer];
      await pause(isFinal ? this.restMs : RETRY_AFTER_MS);
    }
    this.#busy = false;
  }
}

/** With no path, nothing is asked. */
export function useFetcher<T>(path: string | null, version: unknown = "", restMs = 0): Fetcher<T> {
  const fetcher = useMemo(() => new Fetcher<T>(restMs), [restMs]);
  useEffect(() => (path ? fetcher.want(path, version) : fetcher.forget()), [fetcher, path, version]);
  useEffect(() => () => fetcher.forget(), [fetcher]);
  return fetcher;
}

export const useFetched = <T>(path: string | null, version: unknown = "", restMs = 0) =>
  useFetcher<T>(path, version, restMs).answer.value;
