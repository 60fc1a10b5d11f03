/** One platform at a glance: its board, its PSDs, and its most urgent alarm. */

import { useMemo } from "preact/hooks";
import { PriorityMark } from "../alarms/looks";
import { grouped, words } from "../format";
import { t } from "../language";
import { openStation } from "../line/Trackside";
import { CrowdBar, crowdAt, crowdInWords, isOvercrowded } from "../people/crowd";
import { Device } from "../shell/Device";
import { alarmOn } from "../state/alarms";
import { frame } from "../state/run";
import { steady } from "../state/steady";
import type { PlatformLayout } from "../types";

export const TILE = { width: 108, height: 23 };
/** What a tile grows by, away from the track, with a demand. */
export const CROWD_HEIGHT = 12;
const BOARD_WIDTH = 84;
const LEFT = -TILE.width / 2;

type Doors = "closed" | "moving" | "open";

export const DOOR_STATES: Record<Doors, string> = {
  closed: t("PSDs closed"),
  moving: t("PSDs part open"),
  open: t("PSDs open"),
};

function glanceAt(slug: string) {
  const state = frame.value?.platforms?.[slug];
  const opened = state?.psds.open_percent.filter(Boolean) ?? [];
  const isWide = opened.length > 1 && opened.every((percent) => percent === 100);
  const doors: Doors = isWide ? "open" : opened.length ? "moving" : "closed";
  // Every train passes through `entry` and `over`, so a red board is trouble only for one that stands.
  const isOff = state?.driver_board.colour === "red" && frame.value?.trains?.[state.train ?? ""]?.speed_mps === 0;
  const crowd = crowdAt(slug);
  return {
    face: state?.driver_board ?? null,
    doors,
    isOff,
    crowd: crowd && { waiting: crowd.waiting, percent: crowd.percent },
  };
}

export function PlatformTile({
  platform: { slug },
  y,
  trackY,
}: {
  platform: PlatformLayout;
  y: number;
  trackY: number;
}) {
  const { face, doors, isOff, crowd } = useMemo(() => steady(() => glanceAt(slug)), [slug]).value;
  const alarm = alarmOn.value.get(slug);
  const board = face?.verdict ? `${words(face.verdict)} ${face.text ?? ""}`.trim() : "";
  const [top, side] = [y - TILE.height / 2, Math.sign(y - trackY)];
  return (
    <Device
      target={slug}
      label={`${slug}: ${board || t("blank")}, ${DOOR_STATES[doors]}${crowd ? `, ${crowdInWords(crowd)}` : ""}`}
      mark={[LEFT + BOARD_WIDTH + 2, y + side * 14]}
      onPress={openStation}
      oneOfMany
    >
      <path class="leader" d={`M0 ${trackY}V${y - (side * TILE.height) / 2}`} />
      <rect
        class={`mini-board ${board && "lit"} ${isOff ? "off-mark" : ""}`}
        x={LEFT}
        y={top}
        width={BOARD_WIDTH}
        height={TILE.height}
        rx={3}
      />
      <text class="mini-led middle" x={LEFT + BOARD_WIDTH / 2} y={y + 5}>
        {isOff ? `▲ ${board}` : board}
      </text>
      <DoorSign doors={doors} x={TILE.width / 2 - 10} y={y} />
      {crowd && <Waiting {...crowd} y={y + (side * (TILE.height + CROWD_HEIGHT + 2)) / 2} />}
      {alarm && <PriorityMark alarm={alarm} x={LEFT - 2} y={y + side * 9} />}
    </Device>
  );
}

function Waiting({ waiting, percent, y }: { waiting: number; percent: number; y: number }) {
  return (
    <>
      <CrowdBar percent={percent} x={LEFT} y={y - 4} width={BOARD_WIDTH - 16} height={8} />
      <text
        class={`crowd-count end ${isOvercrowded({ percent }) ? "alarm-text" : ""}`}
        x={-LEFT}
        y={y + 4.5}
        data-waiting
      >
        {grouped(waiting)}
      </text>
    </>
  );
}

/** The entries of a key. */
export function DoorKey() {
  return (["closed", "moving", "open"] as const).map((doors) => (
    <li key={doors}>
      <svg viewBox="-16 -13 32 26" aria-hidden="true">
        <DoorSign doors={doors} x={0} y={0} />
      </svg>
      {DOOR_STATES[doors]}
    </li>
  ));
}

export function DoorSign({ doors, x, y }: { doors: Doors; x: number; y: number }) {
  const leaf = { closed: 9.3, moving: 6, open: 2.5 }[doors];
  return (
    <g class={`door-sign ${doors}`} transform={`translate(${x} ${y})`} data-doors={doors}>
      <rect x={-10} y={-11} width={20} height={22} />
      <path d={`M-10-11h${leaf}v22h${-leaf}zM10-11h${-leaf}v22h${leaf}z`} />
    </g>
  );
}
