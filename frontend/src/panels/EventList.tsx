import { useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import { isDriving } from "../cab/controls";
import { clock } from "../format";
import { say, t } from "../language";
import { fieldsInWords } from "../shell/fields";
import { Panel, Segments } from "../shell/Panel";
import { type Filter, useEvents } from "../state/events";
import { FEW_STATIONS, ownersInView, view } from "../state/focus";
import { layout } from "../state/run";
import { catalogue } from "../state/session";
import type { RunEvent } from "../types";

const SIGNS: Partial<Record<RunEvent["level"], string>> = { alarm: `▲ ${t("Alarm")}`, hazard: `⬣ ${t("Hazard")}` };
const CHOICES = { all: t("All"), selected: t("Selected"), notable: t("Notable") };
const PLAIN_LEVELS: RunEvent["level"][] = ["info", "alarm", "hazard"];
const NOTABLE = [
  "action",
  "action_refused",
  "alarm_cleared",
  "correcting",
  "fault_cleared",
  "fault_injected",
  "waiting",
];
const DETAILED_VIEWS = ["station", "train"];

export function EventList() {
  const picked = useSignal<keyof typeof CHOICES | null>(null);
  const isBusy = (layout.value?.stations.length ?? 0) > FEW_STATIONS;
  const choice =
    picked.value ?? (isBusy ? (["overview", "charts"].includes(view.value) ? "notable" : "selected") : "all");
  const filters: Record<typeof choice, Filter> = {
    all: { levels: PLAIN_LEVELS },
    selected: { owners: ownersInView.value, levels: DETAILED_VIEWS.includes(view.value) ? [] : PLAIN_LEVELS },
    notable: { kinds: [...NOTABLE, ...Object.keys(catalogue.value.alarms)] },
  };
  const events = useEvents(filters[choice]);
  const rows = useMemo(
    () =>
      events
        .filter((event) => choice === "all" || !isDriving(event))
        .toReversed()
        .map((event) => <EventRow key={event.seq} event={event} />),
    [events, choice],
  );
  const filter = <Segments choices={CHOICES} chosen={choice} onChoose={(next) => (picked.value = next)} />;
  return (
    <Panel title={t("Events")} area="events" aside={filter}>
      <ol class="event-list" tabindex={0} aria-label={t("Events, newest first")}>
        {rows}
      </ol>
    </Panel>
  );
}

export function EventRow({ event }: { event: RunEvent }) {
  const fields = event.kind === "action" && fieldsInWords(event);
  return (
    <li class={event.level} data-kind={event.kind}>
      <time>{clock(event.t_s, 1)}</time>
      <p>
        {SIGNS[event.level] && <strong>{SIGNS[event.level]} </strong>}
        <b>{event.subject}</b> {say(event.message)}
        {fields && ` (${fields})`}
      </p>
    </li>
  );
}
