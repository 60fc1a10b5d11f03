import type { Frame } from "../types";

const STALE_AFTER_MS = 1500;
const RECONNECT_AFTER_MS = 1000;
const GIVE_UP_AFTER_MS = 6000;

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

  function open() {
    openedAt = performance.now();
    socket = new WebSocket(`${location.origin.replace("http", "ws")}/ws/runs/${runId}`);
    socket.onmessage = ({ data }) => {
      const message = JSON.parse(data);
      if (message.type !== "frame") return;
      heardAt = performance.now();
      socket.send(JSON.stringify({ type: "ack", seq: message.seq }));
      listener.onFrame(message);
    };
    socket.onclose = reopen;
  }

  function close() {
    socket.onmessage = socket.onclose = null;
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
  return () => {
    clearInterval(watchdog);
    close();
  };
}
