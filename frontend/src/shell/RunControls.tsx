/** The run's clock, and the controls that set its pace for every screen. */

import { computed, useSignal } from "@preact/signals";
import { clock, hasEnded, timeOfDay } from "../format";
import { t } from "../language";
import { frame, isReplay, isShadow, layout, order, run, runSpeed, shownS, stale, status } from "../state/run";
import type { Status } from "../types";
import { Dialog } from "./Dialog";

const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 5, 10, 20, 50];
const STATUS_SIGNS = { queued: "…", running: "▶", paused: "❚❚", finished: "■", cancelled: "■", failed: "✕" };

const hasLink = computed(() => frame.value?.field?.has_link);

export const STATUS_NAMES: Record<Status, string> = {
  queued: t("queued"),
  running: t("running"),
  paused: t("paused"),
  finished: t("finished"),
  cancelled: t("cancelled"),
  failed: t("failed"),
};

export const statusText = (now: Status) => `${STATUS_SIGNS[now]} ${STATUS_NAMES[now]}`;

function source(duration_s: number | null | undefined): string {
  if (isShadow.value) return frame.value?.field?.is_simulated ? t("simulated log") : t("field log");
  return duration_s == null ? t("simulated") : t("of {end} simulated", { end: clock(duration_s) });
}

export function Clock() {
  const [duration_s, start_time_s] = [run.value?.duration_s, layout.value?.start_time_s];
  const [tone, text] = stale.value
    ? ["stale", `⚠ ${t("stale")}`]
    : isReplay.value
      ? ["replay", `⟲ ${t("replay")}`]
      : [status.value, statusText(status.value)];
  // A log that counts seconds has no time of day.
  const loggedAt = /\d\d:\d\d:\d\d/.exec(frame.value?.field?.time ?? "")?.[0];
  return (
    <div class="clock">
      <span class={`status ${tone}`} data-status>
        {text}
      </span>
      <time>{clock(shownS.value, isReplay.value || status.value === "paused" ? 2 : 1)}</time>
      <small>{source(duration_s)}</small>
      {loggedAt && <span>{loggedAt}</span>}
      {start_time_s != null && (
        <span>
          <small>{t("timetable")} </small>
          {timeOfDay(start_time_s + shownS.value)}
        </span>
      )}
    </div>
  );
}

export function RunControls() {
  const asksToStop = useSignal(false);
  const close = () => (asksToStop.value = false);
  // A link's shadow ends when an engineer switches the link off.
  if (hasEnded(status.value) || isReplay.value || hasLink.value) return null;
  return (
    <>
      <fieldset class="controls" aria-label={t("Run controls")}>
        {!isShadow.value && <Pace />}
        <button type="button" onClick={() => (asksToStop.value = true)}>
          {t("Stop")}
        </button>
      </fieldset>
      {asksToStop.value && (
        <Dialog title={t("Stop this run?")} onClose={close}>
          <p>{t("It ends on every screen and cannot go on. Its record is kept.")}</p>
          <button type="button" onClick={() => order("cancel").then(close)}>
            {t("Stop the run")}
          </button>
        </Dialog>
      )}
    </>
  );
}

function Pace() {
  const paused = status.value === "paused";
  return (
    <>
      <button type="button" class="wide" onClick={() => order(paused ? "resume" : "pause")}>
        {paused ? t("Resume") : t("Pause")}
      </button>
      <button
        type="button"
        disabled={!paused}
        title={t("One tick of 50 ms, while paused")}
        onClick={() => order("step")}
      >
        {t("Step")}
      </button>
      {runSpeed.value !== null && (
        <SpeedChoice label={t("Speed")} speed={runSpeed.value} onChoose={(speed) => order("speed", { speed })} />
      )}
    </>
  );
}

export function SpeedChoice({
  label,
  speed,
  onChoose,
}: {
  label: string;
  speed: number;
  onChoose: (speed: number) => unknown;
}) {
  return (
    <select aria-label={label} value={speed} onChange={(event) => onChoose(Number(event.currentTarget.value))}>
      {[...new Set([...SPEEDS, speed])]
        .sort((a, b) => a - b)
        .map((choice) => (
          <option key={choice} value={choice}>
            {choice}×
          </option>
        ))}
    </select>
  );
}
