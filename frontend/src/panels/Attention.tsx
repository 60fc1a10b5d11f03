import { FaultMark } from "../shell/Device";
import { Panel } from "../shell/Panel";
import { useEvents } from "../state/events";
import { act, faults, mayAct } from "../state/run";
import { catalogue } from "../state/session";
import type { ActiveFault } from "../types";
import { EventRow } from "./EventList";

/** Keeps hazards and injected faults in sight while the event list moves on. */
export function Attention() {
  const hazards = useEvents({ levels: ["hazard"] });
  return (
    <Panel title="Hazards and faults" area="attention">
      <ul class="event-list">
        {hazards.length + faults.value.length === 0 && (
          <li class="none">None.{mayAct.value && " Click any device to inject a fault."}</li>
        )}
        {faults.value.map((active) => (
          <FaultRow key={active.fault + active.target} active={active} />
        ))}
        {hazards.toReversed().map((event) => (
          <EventRow key={event.seq} event={event} />
        ))}
      </ul>
    </Panel>
  );
}

function FaultRow({ active: { fault, target, value } }: { active: ActiveFault }) {
  const entry = catalogue.value.faults[fault];
  return (
    <li class="fault">
      <svg viewBox="-12 -12 24 24" role="img" aria-label="Injected fault">
        <FaultMark x={0} y={0} />
      </svg>
      <p>
        <b>{target}</b> {entry?.label ?? fault}
        {entry?.parameter && ` (${entry.parameter} ${value})`}
      </p>
      {mayAct.value && (
        <button type="button" onClick={() => act({ do: "clear", fault, target })}>
          Clear
        </button>
      )}
    </li>
  );
}
