import { useSignal } from "@preact/signals";
import { clock } from "../format";
import { Panel } from "../shell/Panel";
import { alarms, hazards, recent } from "../state/events";
import type { RunEvent } from "../types";

const SIGNS = { info: "", alarm: "▲ Alarm", hazard: "⬣ Hazard" };

export function EventList() {
  const everything = useSignal(true);
  const events = everything.value ? recent.value : [...alarms.value, ...hazards.value];
  const filter = (
    <div class="segments">
      {[true, false].map((all) => (
        <button
          type="button"
          key={all}
          aria-pressed={everything.value === all}
          onClick={() => {
            everything.value = all;
          }}
        >
          {all ? "All" : "Alarms and hazards"}
        </button>
      ))}
    </div>
  );
  return (
    <Panel title="Events" area="events" aside={filter}>
      <ol class="event-list" tabindex={0} aria-label="Events, newest first">
        {events
          .toSorted((a, b) => b.seq - a.seq)
          .map((event) => (
            <EventRow key={event.seq} event={event} />
          ))}
      </ol>
    </Panel>
  );
}

export function EventRow({ event }: { event: RunEvent }) {
  return (
    <li class={event.level} data-kind={event.kind}>
      <time>{clock(event.t_s, 1)}</time>
      <p>
        {event.level !== "info" && <strong>{SIGNS[event.level]} </strong>}
        <b>{event.subject}</b> {event.message}
      </p>
    </li>
  );
}
