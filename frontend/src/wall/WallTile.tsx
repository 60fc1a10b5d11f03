/** One real platform at a glance. What a stale feed last showed is not drawn, since it may no longer be true. */

import { PrioritySign } from "../alarms/looks";
import { words } from "../format";
import { say, t } from "../language";
import { DOOR_STATES, DoorKey, DoorSign } from "../overview/PlatformTile";
import { Link } from "../shell/Link";
import { openAlarms } from "../state/alarms";
import type { Tile } from "../state/wall";

export function WallTile({ tile, name, psds }: { tile: Tile; name: string; psds: number }) {
  const alarm = openAlarms.value.find(({ run_id }) => run_id === tile.run_id);
  const parts = (
    <>
      <span class="wall-name">{name}</span>
      {tile.feed === "live" ? <Present tile={tile} psds={psds} /> : <Absent tile={tile} />}
      {alarm && <PrioritySign alarm={alarm} />}
    </>
  );
  const title = [
    tile.platform,
    tile.is_simulated && t("Simulated log"),
    tile.problem && say(tile.problem),
    tile.feed === "stale" && tile.last_row && `${t("Last row")}: ${tile.last_row.replace("T", " ")}`,
    tile.feed === "live" && tile.unknown.length > 0 && t("Unknown: {signals}", { signals: tile.unknown.join(", ") }),
  ];
  return (
    <div class={`wall-tile ${tile.feed}`} data-platform={tile.platform} title={title.filter(Boolean).join("\n")}>
      {tile.run_id ? <Link to={`/runs/${tile.run_id}?view=station`}>{parts}</Link> : <p>{parts}</p>}
    </div>
  );
}

function Present({ tile, psds }: { tile: Tile; psds: number }) {
  const doors = tile.psds_open === 0 ? "closed" : tile.psds_open < psds ? "moving" : "open";
  // Every train passes through `entry` and `over`, so a verdict is worth showing only once it is good or a door is open.
  const hasCalled = tile.verdict === "good" || tile.train_doors_open || tile.psds_open > 0;
  const train = hasCalled && tile.verdict ? words(tile.verdict) : t("train");
  return (
    <>
      <span class={`wall-train ${tile.has_train ? "lit" : ""}`}>
        {tile.has_train && train}
        {tile.unknown.length > 0 && <mark>?</mark>}
      </span>
      <Doors doors={tile.unknown.includes("psd_closed") ? null : doors} />
    </>
  );
}

function Absent({ tile }: { tile: Tile }) {
  return <span class="wall-absent">⚠ {tile.feed === "stale" ? t("stale") : t("no data")}</span>;
}

function Doors({ doors }: { doors: keyof typeof DOOR_STATES | null }) {
  return (
    <svg viewBox="-11 -12 22 24" role="img" aria-label={doors ? DOOR_STATES[doors] : t("PSDs unknown")}>
      {doors ? (
        <DoorSign doors={doors} x={0} y={0} />
      ) : (
        <text class="middle" y={6}>
          ?
        </text>
      )}
    </svg>
  );
}

export function WallKey() {
  return (
    <ul class="key">
      <DoorKey />
      <li>
        <mark>?</mark> {t("A signal is unknown")}
      </li>
    </ul>
  );
}
