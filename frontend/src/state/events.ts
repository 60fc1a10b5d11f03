/** The newest events of the run on screen. A frame only says how many there are, so a skipped frame loses none. */

import { signal } from "@preact/signals";
import { get } from "../api";
import type { RunEvent } from "../types";

const KEPT = 200;

export const recent = signal<RunEvent[]>([]);
export const alarms = signal<RunEvent[]>([]);
export const hazards = signal<RunEvent[]>([]);

/** Returns the function to call with each frame's count. */
export function followEvents(runId: string, cancelled: AbortSignal): (count: number) => Promise<void> {
  let known = 0;
  let busy = false;
  recent.value = alarms.value = hazards.value = [];

  async function newest(filter: string): Promise<RunEvent[]> {
    const query = `newest=true&limit=${KEPT}&after=${known}${filter}`;
    return (await get<{ events: RunEvent[] }>(`/runs/${runId}/events?${query}`)).events;
  }

  async function catchUp(): Promise<void> {
    const fresh = await newest("");
    const last = fresh.at(-1)?.seq ?? known;
    const [freshAlarms = [], freshHazards = []] = await Promise.all(
      ["alarm", "hazard"].map(async (level) => {
        const events = fresh.length < KEPT ? fresh : await newest(`&level=${level}`);
        return events.filter((event) => event.level === level && event.seq <= last);
      }),
    );
    if (cancelled.aborted) return;
    known = last;
    recent.value = [...recent.value, ...fresh].slice(-KEPT);
    if (freshAlarms.length) alarms.value = [...alarms.value, ...freshAlarms].slice(-KEPT);
    if (freshHazards.length) hazards.value = [...hazards.value, ...freshHazards].slice(-KEPT);
  }

  return async (count) => {
    if (busy || count <= known) return;
    busy = true;
    // The next frame tries again.
    await catchUp().catch(() => undefined);
    busy = false;
  };
}
