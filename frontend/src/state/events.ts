/** The newest events up to the moment on screen. What frames have not brought is fetched, so a skipped one loses none. */

import { get, query } from "../api";
import type { RunEvent } from "../types";
import { useFollowed } from "./follow";
import { frame, liveFrame, revision, runId, streamedEvents } from "./run";

const EVERY_MS = 200;

export interface Filter {
  kinds?: string[];
  levels?: RunEvent["level"][];
  /** Platforms, trains and points. An empty list matches nothing. */
  owners?: string[];
  most?: number;
  /** Up to the present, also during a replay. */
  live?: boolean;
}

/** Oldest first. */
export function useEvents({ kinds, levels, owners, most = 200, live }: Filter): RunEvent[] {
  const filters = query({ newest: true, limit: most, kind: kinds, level: levels, owner: owners });
  const path = `/runs/${runId.value}/events${filters}`;
  const matches = ({ kind, level, subject }: RunEvent) =>
    [kinds?.includes(kind), levels?.includes(level), owners?.includes(subject.split("/")[0] ?? "")].every(
      (is) => is !== false,
    );
  return useFollowed<RunEvent>(`${path} ${revision.value}`, EVERY_MS, () => {
    let known = 0;
    return async (events) => {
      const count = (live ? liveFrame : frame).peek()?.event_count ?? 0;
      if (count === known || owners?.length === 0) return events;
      // A replay that goes back needs events that had already made way for newer ones.
      const [after, kept] = count < known ? [0, []] : [known, events];
      const fresh =
        streamedEvents(after, count)?.filter(matches) ??
        (await get<{ events: RunEvent[] }>(`${path}&after=${after}&up_to=${count}`)).events;
      known = count;
      return fresh.length ? [...kept, ...fresh].slice(-most) : kept;
    };
  });
}
