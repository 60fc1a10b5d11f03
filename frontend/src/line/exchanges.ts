/** A PM's events, read as the messages that passed between its OC, the trains and the operator. */

import { words } from "../format";
import { t } from "../language";
import type { RunEvent } from "../types";

export const OC = Symbol("OC");
export const OPERATOR = Symbol(t("Operator"));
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
  const [train, key, other] = [String(event.train), String(event.key), String(event.other)];
  const [lie, lost] = [words(String(event.position)), t("{what} lost", { what: words(String(event.what)) })];
  const readings: Record<string, Reading | undefined> = {
    key_requested: [train, OC, t("request")],
    key_granted: [OC, train, t("key {key}", { key })],
    key_refused: [OC, train, t("refused: {other} first", { other })],
    key_rejected: [train, OC, t("wrong key {key}", { key })],
    key_released:
      event.how === "by the train" ? [train, OC, t("release {key}", { key })] : [OPERATOR, OC, t("stands clear")],
    points_ordered: [train, OC, t("throw {lie}", { lie })],
    points_detected: [OC, event.train ? train : OC, t("detected {lie}", { lie })],
    points_not_detected: [OC, OC, `▲ ${t("not detected")}`],
    message_lost: event.to === "OC" ? [train, OC, lost] : [OC, train, lost],
    action: event.do === "force_release" ? [OPERATOR, OC, t("force release")] : undefined,
    force_release_granted: [train, OC, t("grants the release")],
    force_release_refused: [train, OC, t("refuses the release")],
    force_release_unanswered: [OC, OPERATOR, `▲ ${t("no answer")}`],
    oc_down: [OC, OC, `▲ ${t("OC down")}`],
    oc_up: [OC, OC, t("up again")],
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
