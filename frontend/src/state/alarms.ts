/** The alarms at the moment on screen. Each frame says when they have changed, on this screen or on any other. */

import { computed, effect } from "@preact/signals";
import { post, query } from "../api";
import type { Alarm } from "../types";
import { Fetcher } from "./fetched";
import { isReplay, liveFrame, runId, shownS } from "./run";
import { attempt, mayOperate } from "./session";
import { wall } from "./wall";

const REST_MS = 100;

const list = new Fetcher<{ alarms: Alarm[]; count: number }>(REST_MS);
const version = computed(() => liveFrame.value?.alarm_version);
let listed: string | undefined;

effect(() => {
  if (listed !== runId.value) list.forget();
  listed = runId.value;
  if (listed)
    list.want(
      `/runs/${listed}/alarms${query({ normal: true, t_s: isReplay.value ? shownS.value : null })}`,
      version.value,
    );
});

export const needsAcknowledgement = ({ state }: Alarm) => state.endsWith("unacknowledged");

const shown = computed(() => wall.value ?? list.answer.value);

/** The most urgent first. */
export const allAlarms = computed(() => shown.value?.alarms ?? []);
export const alarmsLeftOut = computed(() => (shown.value?.count ?? 0) - allAlarms.value.length);
export const openAlarms = computed(() =>
  allAlarms.value.filter(({ state }) => state !== "normal" && state !== "shelved"),
);
export const unacknowledged = computed(() => allAlarms.value.filter(needsAcknowledgement));

export const ownerOf = (target: string) => target.split("/")[0] ?? "";

/** The most urgent open alarm of each platform, train and PM. */
export const alarmOn = computed(() => new Map(openAlarms.value.toReversed().map((a) => [ownerOf(a.subject), a])));

export const mayAnswer = computed(() => mayOperate.value && !isReplay.value);

export const answer = (alarm: Alarm, how: "acknowledge" | "shelve" | "unshelve", body: object = {}) =>
  attempt(post(`/runs/${alarm.run_id ?? runId.value}/alarms/${alarm.id}/${how}`, body));

export async function acknowledge(alarms: Alarm[]): Promise<void> {
  for (const alarm of alarms) if (!(await answer(alarm, "acknowledge", { count: alarm.count }))) return;
}
