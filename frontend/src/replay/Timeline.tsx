import { computed, useSignal } from "@preact/signals";
import { isDriving } from "../cab/controls";
import { clock, hasEnded, secondsIn } from "../format";
import { say, t } from "../language";
import { SpeedChoice } from "../shell/RunControls";
import { useEvents } from "../state/events";
import { isOutdated, isReplay, isShadow, replayS, run, shownS, status } from "../state/run";
import { mayOperate } from "../state/session";
import type { RunEvent } from "../types";
import { Branch } from "./Branch";
import { GRID_S, isPlaying, playSpeed, presentS, seek, togglePlaying, toPresent } from "./player";

const MOST_MARKS = 2000;
// Marks nearer to each other than one of so many parts of the timeline are drawn as one.
const SLOTS = 150;
const SIGNS = { hazard: "⬣", alarm: "▲", action: "●" };

// By whole steps of the slider, so that the bar is not drawn anew with every frame.
const endS = computed(() => Math.max(GRID_S, Math.ceil(presentS.value / GRID_S) * GRID_S));

export function Timeline() {
  const troubles = useEvents({ levels: ["alarm", "hazard"], most: MOST_MARKS, live: true });
  const deeds = useEvents({ kinds: ["action", "fault_injected", "fault_cleared"], most: MOST_MARKS, live: true });
  const branchAt = useSignal<number | null>(null);
  const [end_s, at_s] = [endS.value, replayS.value ?? endS.value];
  const [before, after] = [troubles.findLast(({ t_s }) => t_s < at_s), troubles.find(({ t_s }) => t_s > at_s)];
  const jump = (label: string, sign: string, to: RunEvent | undefined) => (
    <button type="button" aria-label={label} title={label} aria-disabled={!to} onClick={() => to && seek(to.t_s)}>
      {sign}
    </button>
  );
  return (
    <section class="timeline" aria-label={t("Replay")}>
      <div class="segments">
        {jump(t("Previous alarm"), "◂▲", before)}
        <button type="button" class="wide" onClick={togglePlaying}>
          {isPlaying.value ? t("Hold") : isReplay.value ? t("Play") : t("Replay")}
        </button>
        {jump(t("Next alarm"), "▲▸", after)}
      </div>
      <SpeedChoice
        label={t("Pace of the replay")}
        speed={playSpeed.value}
        onChoose={(speed) => (playSpeed.value = speed)}
      />
      <div class="rail">
        <Marks events={[...deeds.filter((deed) => !isDriving(deed)), ...troubles]} end_s={end_s} />
        <input
          type="range"
          aria-label={t("Timeline")}
          aria-valuetext={clock(at_s, 1)}
          min={0}
          max={end_s}
          step={GRID_S}
          value={at_s}
          onInput={(event) => seek(event.currentTarget.valueAsNumber)}
        />
      </div>
      <time>{clock(end_s)}</time>
      <GoTo />
      <button type="button" class="wide" aria-pressed={!isReplay.value} onClick={toPresent}>
        {hasEnded(status.value) ? t("End") : t("Live")}
      </button>
      {mayOperate.value && !isShadow.value && !isOutdated.value && (
        <button
          type="button"
          disabled={!isReplay.value && ["running", "queued"].includes(status.value)}
          title={t("From a moment of the replay, or of a run that stands still")}
          onClick={() => {
            [isPlaying.value, branchAt.value] = [false, shownS.value];
          }}
        >
          {t("Branch from here…")}
        </button>
      )}
      {branchAt.value !== null && run.value && (
        <Branch parent={run.value} at_s={branchAt.value} onClose={() => (branchAt.value = null)} />
      )}
    </section>
  );
}

/** For the pointer. The keyboard has the two buttons, and the alarms' own links. */
function Marks({ events, end_s }: { events: RunEvent[]; end_s: number }) {
  const kindOf = ({ level }: RunEvent) => (level === "hazard" || level === "alarm" ? level : "action");
  const slots = new Map<string, RunEvent>();
  for (const event of events.toReversed())
    slots.set(`${kindOf(event)} ${Math.round((event.t_s / end_s) * SLOTS)}`, event);
  return (
    <div class="marks" aria-hidden="true">
      {[...slots.values()].map((event) => (
        <button
          type="button"
          key={event.seq}
          tabindex={-1}
          class={kindOf(event)}
          style={{ left: `${(event.t_s / end_s) * 100}%` }}
          title={`${clock(event.t_s, 1)} ${event.subject}: ${say(event.message)}`}
          data-mark={event.kind}
          onClick={() => seek(event.t_s)}
        >
          {SIGNS[kindOf(event)]}
        </button>
      ))}
    </div>
  );
}

function GoTo() {
  function submit(event: SubmitEvent) {
    event.preventDefault();
    const input = (event.currentTarget as HTMLFormElement).elements[0] as HTMLInputElement;
    const t_s = secondsIn(input.value);
    input.setCustomValidity(t_s === undefined ? t("Write a time such as 1:23.5, or seconds.") : "");
    if (input.reportValidity() && t_s !== undefined) {
      seek(t_s);
      input.value = "";
    }
  }
  return (
    <form onSubmit={submit}>
      <input
        aria-label={t("Go to the time")}
        placeholder={t("Go to m:ss")}
        onInput={(event) => event.currentTarget.setCustomValidity("")}
      />
    </form>
  );
}
