/** How an alarm shows. Each priority has a shape and a number as well as a colour. */

import { query } from "../api";
import { t } from "../language";
import { keyedNamed } from "../line/keyed";
import { BASE_STATION } from "../shell/devices";
import { ownerOf } from "../state/alarms";
import { platforms } from "../state/focus";
import { addressWith } from "../state/route";
import type { Alarm, Priority } from "../types";

const SHAPES: Record<Priority, [number: number, path: string]> = {
  critical: [1, "M-4.6-11h9.2L11-4.6v9.2L4.6 11h-9.2L-11 4.6v-9.2z"],
  high: [2, "M0-12 12.5 10h-25z"],
  medium: [3, "M-9.5-9.5h19v19h-19z"],
  low: [4, "M0-10a10 10 0 1 0 .01 0z"],
};
// These are best seen on the train's doors and relays; its other alarms are best seen on its charts.
const AT_A_PLATFORM = /door|psd|bypass|train_held|trapped|platform_sensor|^radio_lost/;

export const PRIORITY_NAMES: Record<Priority, string> = {
  critical: t("Critical"),
  high: t("High"),
  medium: t("Medium"),
  low: t("Low"),
};

export const STATE_NAMES: Record<Alarm["state"], string> = {
  unacknowledged: t("Unacknowledged"),
  acknowledged: t("Acknowledged"),
  cleared_unacknowledged: t("Cleared, unacknowledged"),
  shelved: t("Shelved"),
  normal: t("Normal"),
};

/** Within a drawing. */
export function PriorityMark({ alarm: { priority, state }, x = 0, y = 0 }: { alarm: Alarm; x?: number; y?: number }) {
  const [number, path] = SHAPES[priority];
  return (
    <g class={`priority ${priority} ${state}`} transform={`translate(${x} ${y})`}>
      <path d={path} />
      <text y={priority === "high" ? 7.5 : 5}>{number}</text>
    </g>
  );
}

export function PrioritySign({ alarm }: { alarm: Alarm }) {
  return (
    <span class={`priority-sign ${alarm.state}`}>
      <svg viewBox="-13 -13 26 26" role="img" aria-label={PRIORITY_NAMES[alarm.priority]}>
        <PriorityMark alarm={alarm} />
      </svg>
    </span>
  );
}

/** The view that shows the alarm's device: now, or at the moment when it was raised. */
export function addressOf({ kind, subject, last_s, run_id }: Alarm, whenRaised = false): string {
  const [owner, common] = [ownerOf(subject), { device: subject, t: whenRaised ? String(last_s) : undefined }];
  if (run_id) return `/runs/${run_id}${query({ ...common, view: "station" })}`;
  // A train that has not entered has no view of its own.
  if (subject === BASE_STATION || kind === "train_not_entered") return addressWith({ ...common, view: "line" });
  if (platforms.value.some(({ slug }) => slug === owner))
    return addressWith({ ...common, view: "station", platform: owner });
  if (keyedNamed(owner)) return addressWith({ ...common, view: "line", points: owner });
  const view = AT_A_PLATFORM.test(kind)
    ? "station"
    : /route|radio|deadlock|collision|points|delivered|restricted|standing|confirmed_clear/.test(kind)
      ? "line"
      : "train";
  return addressWith({ ...common, view, train: owner, platform: null });
}
