/** The run on screen. */

import { batch, computed, effect, signal } from "@preact/signals";
import { get, post, Refusal } from "../api";
import { hasEnded } from "../format";
import { t } from "../language";
import type { Frame, Layout, Run, RunEvent, View } from "../types";
import { Fetcher } from "./fetched";
import { chosen, go, page, runInAddress } from "./route";
import { attempt, mayOperate } from "./session";
import { watchRun } from "./socket";
import { steady } from "./steady";

const RETRY_AFTER_MS = 1000;
const MOST_EVENTS_KEPT = 1000;

export const run = signal<Run | null>(null);
export const layout = signal<Layout | null>(null);
/** The run as it is now, also during a replay. */
export const liveFrame = signal<Frame | null>(null);
export const stale = signal(false);
/** Why there is no run to show. */
export const absence = signal<string | null>(null);

export const runId = computed(() => run.value?.id);
export const isShadow = computed(() => run.value?.is_shadow ?? false);
export const hasDemand = computed(() => Boolean(layout.value?.demand));
export const status = computed(() => liveFrame.value?.status ?? run.value?.status ?? "queued");
/** This version of the engine can neither go on with it nor branch it. */
export const isOutdated = computed(() => run.value?.status === "failed" && run.value.afresh !== null);
export const runSpeed = computed(() => (liveFrame.value ?? run.value)?.speed ?? null);

/** The moment that a replay asks for; null while the screen shows the present. */
export const replayS = computed(() => {
  const t_s = Number.parseFloat(chosen("t") ?? "");
  return t_s >= 0 && t_s <= 1e9 ? t_s : null;
});
export const isReplay = computed(() => replayS.value !== null);

const recorded = new Fetcher<Frame>();
/** The moment that every view shows. */
export const frame = computed(() => (isReplay.value && recorded.answer.value) || liveFrame.value);
export const hasFrame = computed(() => frame.value !== null);
/** A shadow has a picture only for each row, which holds until the next. */
export const shownS = computed(() => {
  const [asked_s, now_s] = [isShadow.value ? replayS.value : null, liveFrame.value?.t_s ?? 0];
  return asked_s === null ? (frame.value?.t_s ?? 0) : Math.min(asked_s, now_s);
});
export const faults = steady(() => frame.value?.faults ?? []);

export const mayAct = computed(
  () => mayOperate.value && run.value?.is_shadow === false && !hasEnded(status.value) && !isReplay.value,
);

/** Grows when a late row makes a shadow judge its past anew. */
export const revision = computed(() => liveFrame.value?.field?.late_rows ?? 0);

// The record trails a running run, so a moment near the present is asked for again until it has been written.
const RECORD_TRAILS_S = 7;
effect(() => {
  const [id, t_s, { t_s: now_s = 0, speed = 1 } = {}] = [runId.value, replayS.value, liveFrame.value ?? undefined];
  if (!id || t_s === null) recorded.forget();
  else {
    const written_s = Math.floor(Math.min(now_s, t_s + RECORD_TRAILS_S * (speed ?? 1)));
    recorded.want(`/runs/${id}/frame?t_s=${t_s}`, `${written_s} ${revision.value}`);
  }
});

const reloads = signal(0);

let streamed: RunEvent[] = [];

/** The events after one count and up to another, if frames have brought them all. */
export function streamedEvents(after: number, upTo: number): RunEvent[] | null {
  const found = streamed.filter(({ seq }) => seq > after && seq <= upTo);
  return found.length === upTo - after ? found : null;
}

export function showRunInAddress(): void {
  effect(() => {
    const leaving = new AbortController();
    void reloads.value;
    if (page.value !== "run") {
      [run.value, liveFrame.value] = [null, null];
      return;
    }
    show(runInAddress.value, leaving.signal).catch((error) => {
      if (leaving.signal.aborted) return;
      absence.value = error instanceof Refusal ? error.message : t("The server does not answer. Trying again…");
      if (!(error instanceof Refusal)) setTimeout(() => reloads.value++, RETRY_AFTER_MS);
    });
    return () => leaving.abort();
  });
}

/** The home page shows the demonstration, or else the newest run. */
async function homeRun(): Promise<Run | undefined> {
  const newest = async (filter: string) => (await get<{ runs: Run[] }>(`/runs?limit=1${filter}`)).runs[0];
  const demo = await newest("&is_demo=true");
  return demo && demo.status !== "cancelled" ? demo : newest("");
}

async function show(runId: string | null, leaving: AbortSignal): Promise<void> {
  const found = runId ? await get<Run>(`/runs/${runId}`) : await homeRun();
  if (!found) throw new Refusal(t("There is no run yet. Start one from Examples."));
  const foundLayout = await get<Layout>(`/runs/${found.id}/layout`);
  if (leaving.aborted) return;
  batch(() => {
    recorded.forget();
    [run.value, layout.value, liveFrame.value, absence.value, stale.value] = [found, foundLayout, null, null, false];
  });
  streamed = [];

  // Also finds out, by a 401, that the login has run out.
  async function refresh() {
    const current = await get<Run>(`/runs/${found?.id}`).catch(() => null);
    if (!current || leaving.aborted) return;
    run.value = current;
    if (!runId && current.is_demo && current.status === "cancelled" && (await homeRun())?.id !== current.id)
      reloads.value++;
  }

  const stop = watchRun(found.id, {
    onFrame(next) {
      // A queued run's reason changes.
      if (next.status !== status.peek() || (next.status === "queued" && next.seq % 4 === 0)) void refresh();
      if (next.events?.length) streamed = [...streamed, ...next.events].slice(-MOST_EVENTS_KEPT);
      batch(() => {
        [liveFrame.value, stale.value] = [next, false];
      });
    },
    onStale() {
      stale.value = true;
    },
    onClosed: refresh,
  });
  leaving.addEventListener("abort", stop);
}

export function order(name: string, body?: object): Promise<unknown> {
  return attempt(post(`/runs/${run.value?.id}/${name}`, body));
}

export async function start(scenario: object, view: View | null): Promise<void> {
  const started = await attempt(post<Run>("/runs", scenario));
  if (started) go(`/runs/${started.id}${view ? `?view=${view}` : ""}`);
}
