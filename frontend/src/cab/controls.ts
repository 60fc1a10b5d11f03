/** Works the controls of a train that has been taken over, from the keyboard or the pointer. */

import { useEffect, useRef } from "preact/hooks";
import { clamp } from "../format";
import { act } from "../state/orders";
import type { Action, Controls, RunEvent } from "../types";

export const [POWER_NOTCHES, BRAKE_NOTCHES] = [4, 7];
export const SIDES = ["left", "off", "right"] as const;
// For so long, the next key counts on from the last one, which no frame may show yet.
const REMEMBER_MS = 1500;

export const notchName = (notch: number) => (notch ? `${notch > 0 ? "P" : "B"}${Math.abs(notch)}` : "N");

/** There are so many of these that they would crowd out the other actions. */
export const isDriving = (event: RunEvent) => ["set_notch", "set_reverser", "select_side"].includes(String(event.do));

let sending: Promise<unknown> = Promise.resolve();

/** One after another, so that the run gets them in the order of the keys. */
export function work(action: Action): void {
  sending = sending.then(() => act(action));
}

export function useKeys(target: string, controls: Controls | null | undefined): void {
  const [shown, asked] = [useRef(controls), useRef({ notch: 0, side: 0, at: Number.NEGATIVE_INFINITY })];
  shown.current = controls;
  useEffect(() => {
    function onKey(event: KeyboardEvent) {
      const now = shown.current;
      const isElsewhere = (event.target as Element).closest("input, select, textarea, dialog");
      if (!now || isElsewhere || event.ctrlKey || event.metaKey || event.altKey) return;
      if (event.timeStamp - asked.current.at > REMEMBER_MS)
        asked.current = { ...asked.current, notch: now.notch, side: SIDES.indexOf(now.side) };
      const { notch, side } = asked.current;
      function setNotch(wanted: number) {
        const next = clamp(wanted, -BRAKE_NOTCHES, POWER_NOTCHES);
        asked.current = { notch: next, side, at: event.timeStamp };
        if (next !== notch) work({ do: "set_notch", target, notch: next });
      }
      function setSide(wanted: number) {
        const next = clamp(wanted, 0, SIDES.length - 1);
        asked.current = { notch, side: next, at: event.timeStamp };
        if (next !== side) work({ do: "select_side", target, side: SIDES[next] ?? "off" });
      }
      const once = (action: Omit<Action, "target">) => () => event.repeat || work({ do: "", ...action, target });
      // By the key's place, so that they also work while the keyboard types Hangul.
      const keys: Record<string, () => unknown> = {
        ArrowUp: () => setNotch(notch + 1),
        ArrowDown: () => setNotch(notch - 1),
        KeyN: () => setNotch(0),
        KeyB: () => setNotch(-BRAKE_NOTCHES),
        ArrowLeft: () => setSide(side - 1),
        ArrowRight: () => setSide(side + 1),
        KeyR: once({ do: "set_reverser", direction: now.direction === "back" ? "forward" : "back" }),
        KeyO: once({ do: "open_doors" }),
        KeyC: once({ do: "close_doors" }),
        KeyE: once({ do: "emergency_brake" }),
      };
      if (!keys[event.code]) return;
      event.preventDefault();
      keys[event.code]?.();
    }
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, [target, shown, asked]);
}
