import { useSignal } from "@preact/signals";
import { clock } from "../format";
import { Panel, Segments } from "../shell/Panel";
import { type Filter, useEvents } from "../state/events";
import { ownersInView, view } from "../state/focus";
import { layout } from "../state/run";
import type { RunEvent } from "../types";

const SIGNS: Partial<Record<RunEvent["level"], string>> = { alarm: "▲ Alarm", hazard: "⬣ Hazard" };
const CHOICES = { all: "All", selected: "Selected", trouble: "Alarms, hazards" };
const PLAIN_LEVELS: RunEvent["level"][] = ["info", "alarm", "hazard"];
// With more, all the events together pass too fast to read.
const FEW_STATIONS = 3;

export function EventList() {
  const picked = useSignal<keyof typeof CHOICES | null>(null);
  const choice = picked.value ?? ((layout.value?.stations.length ?? 0) > FEW_STATIONS ? "selected" : "all");
  const filters: Record<typeof choice, Filter> = {
    all: { levels: PLAIN_LEVELS },
    selected: { owners: ownersInView.value, levels: view.value === "line" ? PLAIN_LEVELS : [] },
    trouble: { levels: ["alarm", "hazard"] },
  };
  const events = useEvents(filters[choice]);
  const filter = <Segments choices={CHOICES} chosen={choice} onChoose={(next) => (picked.value = next)} />;
  return (
    <Panel title="Events" area="events" aside={filter}>
      <ol class="event-list" tabindex={0} aria-label="Events, newest first">
        {events.toReversed().map((event) => (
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
        {SIGNS[event.level] && <strong>{SIGNS[event.level]} </strong>}
        <b>{event.subject}</b> {event.message}
      </p>
    </li>
  );
}
