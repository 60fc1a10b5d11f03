import { useSignal } from "@preact/signals";
import { csrfToken } from "../api";
import { clock, hasEnded, timeOfDay } from "../format";
import { frame, layout, order, run, runSpeed, stale, status } from "../state/run";
import { mayOperate, user } from "../state/session";
import { Dialog } from "./Dialog";
import { Examples, Runs } from "./Library";

const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 5, 10, 20, 50];
const STATUS_SIGNS = { queued: "…", running: "▶", paused: "❚❚", finished: "■", cancelled: "■", failed: "✕" };

export function Header() {
  const dialog = useSignal<"examples" | "runs" | "stop" | null>(null);
  const show = (which: typeof dialog.value) => () => {
    dialog.value = which;
  };
  return (
    <header class="top">
      <a class="brand" href="/">
        <img src="/static/twin/icon.svg" alt="" />
        Station Twin
      </a>
      <h1>{run.value?.name}</h1>
      {run.value && <Clock />}
      {run.value && mayOperate.value && <Controls onStop={show("stop")} />}
      <nav>
        <button type="button" onClick={show("examples")}>
          Examples
        </button>
        <button type="button" onClick={show("runs")}>
          Runs
        </button>
        {user.value?.role === "engineer" && <a href="/admin/">Admin</a>}
        <a href="/api/v1/docs">API</a>
        <form method="post" action="/logout">
          <input type="hidden" name="csrfmiddlewaretoken" value={csrfToken} />
          <button type="submit" title={`${user.value?.username}, ${user.value?.role}`}>
            Log out
          </button>
        </form>
      </nav>
      {dialog.value === "examples" && <Examples onClose={show(null)} />}
      {dialog.value === "runs" && <Runs onClose={show(null)} />}
      {dialog.value === "stop" && (
        <Dialog title="Stop this run?" onClose={show(null)}>
          <p>It ends on every screen and cannot go on. Its record is kept.</p>
          <button type="button" onClick={() => order("cancel").then(show(null))}>
            Stop the run
          </button>
        </Dialog>
      )}
    </header>
  );
}

function Clock() {
  const [duration_s, start_time_s] = [run.value?.duration_s, layout.value?.start_time_s];
  return (
    <div class="clock">
      <span class={`status ${stale.value ? "stale" : status.value}`} data-status>
        {stale.value ? "⚠ stale" : `${STATUS_SIGNS[status.value]} ${status.value}`}
      </span>
      <time>{clock(frame.value?.t_s ?? 0, status.value === "paused" ? 2 : 1)}</time>
      <small>{duration_s == null ? "simulated" : `of ${clock(duration_s)} simulated`}</small>
      {start_time_s != null && (
        <span>
          <small>timetable </small>
          {timeOfDay(start_time_s + (frame.value?.t_s ?? 0))}
        </span>
      )}
    </div>
  );
}

function Controls({ onStop }: { onStop: () => void }) {
  const paused = status.value === "paused";
  const speed = runSpeed.value;
  return (
    <fieldset class="controls" aria-label="Run controls" disabled={hasEnded(status.value)}>
      <button type="button" class="wide" onClick={() => order(paused ? "resume" : "pause")}>
        {paused ? "Resume" : "Pause"}
      </button>
      <button type="button" disabled={!paused} title="One tick of 50 ms, while paused" onClick={() => order("step")}>
        Step
      </button>
      {speed !== null && <SpeedChoice speed={speed} />}
      <button type="button" onClick={onStop}>
        Stop
      </button>
    </fieldset>
  );
}

function SpeedChoice({ speed }: { speed: number }) {
  return (
    <select
      aria-label="Speed"
      value={speed}
      onChange={(event) => order("speed", { speed: Number(event.currentTarget.value) })}
    >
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
