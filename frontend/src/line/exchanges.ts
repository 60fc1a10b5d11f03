/** A PM's events, read as the messages that passed between its OC, the trains and the operator. */

import type { RunEvent } from "../types";

export const OC = Symbol("OC");
export const OPERATOR = Symbol("Operator");
/** A string is a train. */
export type Party = string | typeof OC | typeof OPERATOR;

export interface Exchange {
  event: RunEvent;
  from: Party;
  /** The same as `from` for something that happened there. */
  to: Party;
  text: string;
  lost: boolean;
}

type Reading = [from: Party, to: Party, text: string];

function read(event: RunEvent): Reading | undefined {
  const train = String(event.train);
  const readings: Record<string, Reading | undefined> = {
    key_requested: [train, OC, "request"],
    key_granted: [OC, train, `key ${event.key}`],
    key_refused: [OC, train, `refused: ${event.other} first`],
    key_rejected: [train, OC, `wrong key ${event.key}`],
    key_released: event.how === "by the train" ? [train, OC, `release ${event.key}`] : [OPERATOR, OC, "stands clear"],
    points_ordered: [train, OC, `throw ${event.position}`],
    points_detected: [OC, event.train ? train : OC, `detected ${event.position}`],
    points_not_detected: [OC, OC, "▲ not detected"],
    message_lost: event.to === "OC" ? [train, OC, `${event.what} lost`] : [OC, train, `${event.what} lost`],
    action: event.do === "force_release" ? [OPERATOR, OC, "force release"] : undefined,
    force_release_granted: [train, OC, "grants the release"],
    force_release_refused: [train, OC, "refuses the release"],
    force_release_unanswered: [OC, OPERATOR, "▲ no answer"],
    oc_down: [OC, OC, "▲ down"],
    oc_up: [OC, OC, "up again"],
  };
  return readings[event.kind];
}

export function exchangesIn(events: RunEvent[]): Exchange[] {
  return events.flatMap((event) => {
    const reading = read(event);
    return reading
      ? { event, from: reading[0], to: reading[1], text: reading[2], lost: event.kind === "message_lost" }
      : [];
  });
}
