import { effect, signal } from "@preact/signals";
import type { Frame } from "../types";

const STALE_AFTER_MS = 1500;
const RECONNECT_AFTER_MS = 1000;
const GIVE_UP_AFTER_MS = 6000;
// The server sends up to 20 frames ahead, so most answers can be spared.
const ANSWER_EVERY = 4;
const GROUPS = ["platforms", "trains", "points", "crowds"] as const;

/** The `view` message: which changes this screen needs. */
export const wanted = signal("");

function merged(before: Frame, changes: Frame): Frame {
  const groups = GROUPS.filter((group) => changes[group]).map((group) => {
    if (Object.keys(changes[group] ?? {}).length === 0) return [group, before[group]];
    const states = new Map<string, object>(Object.entries(before[group] ?? {}));
    for (const [name, fields] of Object.entries(changes[group] ?? {})) {
      if (fields) states.set(name, { ...states.get(name), ...fields });
      else states.delete(name);
    }
    return [group, Object.fromEntries(states)];
  });
  return { ...changes, ...Object.fromEntries(groups) };
}

interface Listener {
  onFrame: (frame: Frame) => void;
  onStale: () => void;
  onClosed: () => void;
}

/** Keeps a run's socket open until the returned function is called. */
export function watchRun(runId: string, listener: Listener): () => void {
  let socket: WebSocket;
  let heardAt = performance.now();
  let openedAt = 0;
  let retry = 0;

  function sayView(view: string) {
    if (view && socket.readyState === WebSocket.OPEN) socket.send(view);
  }

  function open() {
    let [last, unanswered]: [Frame | null, number] = [null, 0];
    openedAt = performance.now();
    socket = new WebSocket(`${location.origin.replace("http", "ws")}/ws/runs/${runId}`);
    socket.onmessage = ({ data }) => {
      const message = JSON.parse(data);
      if (message.type !== "frame") return;
      heardAt = performance.now();
      if (++unanswered % ANSWER_EVERY === 0) socket.send(JSON.stringify({ type: "ack", seq: message.seq }));
      last = message.partial && last ? merged(last, message) : (message as Frame);
      listener.onFrame(last);
    };
    socket.onopen = () => sayView(wanted.peek());
    socket.onclose = reopen;
  }

  function close() {
    socket.onopen = socket.onmessage = socket.onclose = null;
    socket.close();
    clearTimeout(retry);
  }

  function reopen() {
    close();
    openedAt = performance.now();
    listener.onStale();
    listener.onClosed();
    retry = setTimeout(open, RECONNECT_AFTER_MS);
  }

  const watchdog = setInterval(() => {
    const now = performance.now();
    if (now - heardAt > STALE_AFTER_MS) listener.onStale();
    // A cut cable closes no socket.
    if (now - Math.max(heardAt, openedAt) > GIVE_UP_AFTER_MS) reopen();
  }, 200);

  open();
  const stopSaying = effect(() => sayView(wanted.value));
  return () => {
    stopSaying();
    clearInterval(watchdog);
    close();
  };
}
