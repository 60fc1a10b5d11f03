/** The devices of a platform or a train, by the names that actions use. */

import { platforms } from "../state/focus";
import { frame, layout } from "../state/run";
import type { DeviceKind, Doors } from "../types";

export interface DeviceInfo {
  target: string;
  kind: DeviceKind;
  label: string;
  /** The orders that would change nothing just now. */
  pointless: string[];
}

const device = (target: string, kind: DeviceKind, label: string, pointless: string[] = []): DeviceInfo => ({
  target,
  kind,
  label,
  pointless,
});

const doorOrders = (doors: Doors | undefined, number: number) => [
  doors?.isolated.includes(number) ? "isolate" : "restore",
];

export function devicesOf(owner: string): DeviceInfo[] {
  const platform = platforms.value.find((p) => p.slug === owner);
  if (platform) {
    const psds = frame.value?.platforms?.[owner]?.psds;
    return [
      device(owner, "platform", "Whole platform"),
      ...platform.sensors.map(({ name }) => device(`${owner}/${name}`, "sensor", `Sensor ${name}`)),
      device(`${owner}/driver-board`, "board", "Driver's board"),
      device(`${owner}/conductor-board`, "board", "Conductor's board"),
      ...platform.psds.map(({ number }) =>
        device(`${owner}/psd-${number}`, "psd", `PSD ${number}`, doorOrders(psds, number)),
      ),
    ];
  }
  const train = frame.value?.trains?.[owner];
  if (!train) return [];
  const numbers = layout.value?.car_types[train.car_type]?.door_positions_mm.map((_, index) => index + 1) ?? [];
  const pointless = [train.emergency_brake ? "emergency_brake" : "release_brake", train.relays.DIRM ? "bypass" : ""];
  return [
    device(owner, "train", "Whole train", pointless),
    ...Object.keys(train.relays)
      .filter((name) => name !== "DIRM")
      .map((name) => device(`${owner}/${name}`, "relay", `Relay ${name}`)),
    ...(["left", "right"] as const).flatMap((side) =>
      numbers.map((n) =>
        device(`${owner}/door-${side}-${n}`, "train_door", `Door ${n}, ${side}`, doorOrders(train.doors[side], n)),
      ),
    ),
  ];
}
