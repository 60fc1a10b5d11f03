/** The devices of a platform, a train, a track or a PM, by the names that actions use. */

import { words } from "../format";
import { t } from "../language";
import { keyed, keyedNamed, titleOf } from "../line/keyed";
import { platforms } from "../state/focus";
import { faults, frame, layout } from "../state/run";
import type { DeviceKind, PlatformLayout, TrainState } from "../types";

export interface DeviceInfo {
  target: string;
  kinds: DeviceKind[];
  label: string;
  /** The orders that would change nothing just now. */
  pointless: string[];
}

export const BASE_STATION = "radio/base-station";

const SIDES = ["left", "right"] as const;

// The cab view has these.
const CAB_CONTROLS = ["set_notch", "set_reverser", "select_side", "open_doors", "close_doors"];

const device = (target: string, kind: DeviceKind, label: string, pointless: string[] = []): DeviceInfo => ({
  target,
  kinds: [kind],
  label,
  pointless,
});

const isolation = (isolated: boolean | undefined) => [isolated ? "isolate" : "restore"];

const ifSound = (target: string) =>
  faults.value.some((fault) => `${fault.target}/`.startsWith(`${target}/`)) ? [] : ["repair"];

/** The device, with the others that belong to the same owner. */
export function devicesBeside(target: string): DeviceInfo[] {
  if (target === BASE_STATION) return [device(target, "base_station", t("Base station"), ifSound(target))];
  const owner = target.split("/")[0] ?? "";
  const platform = platforms.value.find((p) => p.slug === owner);
  const train = frame.value?.trains?.[owner];
  const track = layout.value?.balises.find((balise) => balise.slug === owner)?.track ?? owner;
  const points = keyedNamed(owner);
  const found = [
    ...(platform ? platformDevices(platform) : []),
    ...(train ? trainDevices(owner, train) : []),
    ...(points ? [device(owner, points.kind === "crossing" ? "crossing" : "points", titleOf(points))] : []),
    ...(layout.value?.tracks.some((each) => each.slug === track) ? trackDevices(track) : []),
  ];
  // A track may have the name of the platform on it.
  const [first, ...namesakes] = found.filter((each) => each.target === owner);
  for (const other of namesakes) {
    first?.kinds.push(...other.kinds);
    first?.pointless.push(...other.pointless);
  }
  return found
    .filter((each) => !namesakes.includes(each))
    .map((each) => ({ ...each, pointless: [...each.pointless, ...ifSound(each.target)] }));
}

function platformDevices({ slug, sensors, psds, markers }: PlatformLayout): DeviceInfo[] {
  const state = frame.value?.platforms?.[slug];
  const pointless = [
    ...(state?.wcc ? ["wcc_takeover"] : ["wcc_open", "wcc_close", "wcc_hand_back"]),
    state?.emergency_stop ? "platform_stop" : "reset_platform_stop",
  ];
  return [
    device(slug, "platform", t("Whole platform"), pointless),
    ...sensors.map(({ name }) => device(`${slug}/${name}`, "sensor", t("Sensor {name}", { name }))),
    device(`${slug}/driver-board`, "board", t("Driver's board")),
    device(`${slug}/conductor-board`, "board", t("Conductor's board")),
    ...markers.map(({ number }) =>
      device(`${slug}/psm-${number}`, "balise", t("Precision stop marker {number}", { number })),
    ),
    ...psds.map(({ number }) =>
      device(`${slug}/psd-${number}`, "psd", `PSD ${number}`, isolation(state?.psds.isolated.includes(number))),
    ),
  ];
}

function trainDevices(id: string, train: TrainState): DeviceInfo[] {
  const numbers = layout.value?.car_types[train.car_type]?.door_positions_mm.map((_, index) => index + 1) ?? [];
  const isManual = train.driving === "manual";
  const relays = isManual ? Object.keys(train.relays).filter((name) => name !== "DIRM") : ["ZVR"];
  const pointless = [
    train.emergency_brake ? "" : "release_brake",
    (isManual ? train.relays.DIRM : train.bypassed) ? "bypass" : "",
    !isManual && train.by_hand ? "drive_by_hand" : "drive_automatically",
    ...(train.controls ? ["take_over", "cycle_doors", "drive_by_hand", "drive_automatically"] : ["hand_back"]),
    train.restricted ? "drive_restricted" : "end_restricted",
    ...CAB_CONTROLS,
    ...(keyed.value.length ? [] : ["reroute", "set_route"]),
  ];
  return [
    { target: id, kinds: ["train", `${train.driving}_train`], label: t("Whole train"), pointless },
    ...SIDES.map((side) =>
      device(
        `${id}/${side}`,
        "tachometer",
        t("Tachometer of the leading cab, {side}", { side: words(side) }),
        isolation(train.odometer.isolated.includes(side)),
      ),
    ),
    ...relays.map((name) => device(`${id}/${name}`, "relay", t("Relay {name}", { name }))),
    ...SIDES.flatMap((side) =>
      numbers.map((n) =>
        device(
          `${id}/door-${side}-${n}`,
          "train_door",
          t("Door {number}, {side}", { number: n, side: words(side) }),
          isolation(train.doors[side].isolated.includes(n)),
        ),
      ),
    ),
  ];
}

function trackDevices(track: string): DeviceInfo[] {
  const balises = layout.value?.balises.filter((balise) => balise.track === track) ?? [];
  return [
    device(
      track,
      "track",
      t("Track {name}", { name: track }),
      frame.value?.speed_limits_kmh?.[track] ? [] : ["lift_speed_limit"],
    ),
    ...balises.map(({ slug, position_m }) =>
      device(slug, "balise", t("Balise {name}, at {position_m} m", { name: slug, position_m })),
    ),
  ];
}
