/** All the shadowed platforms of a line, in the order of its stations, beside one list of their alarms. */

import { AlarmsPanel } from "../alarms/AlarmsPanel";
import { Refusal } from "../api";
import { bothNames, dateAndTime, hourOf, nameOf } from "../format";
import { t } from "../language";
import { Chooser, Panel, Scrolls } from "../shell/Panel";
import { useFetched } from "../state/fetched";
import { choose } from "../state/route";
import { complaint } from "../state/session";
import { isWallStale, type Tile, wall, wallLine, wallRefusal, watchedLines } from "../state/wall";
import type { Named, StationLayout } from "../types";
import { WallKey, WallTile } from "./WallTile";

export function WallPage() {
  const [slug, tiles] = [wallLine.value, wall.value?.platforms];
  const lines = useFetched<Named[]>("/lines") ?? [];
  const line = useFetched<Named & { stations: StationLayout[] }>(slug ? `/lines/${encodeURIComponent(slug)}` : null);
  if (wallRefusal.value instanceof Refusal) return <main class="empty">{wallRefusal.value.message}</main>;
  if (!(slug ? tiles : watchedLines.value)) return <main class="empty">{t("Loading…")}</main>;
  const watched = new Set([...(watchedLines.value ?? []).map((each) => each.line), slug]);
  const choices = lines.filter((each) => watched.has(each.slug));
  const aside = (
    <div class="choices">
      <WallKey />
      {choices.length > 1 && (
        <Chooser
          label={t("Line")}
          options={choices.map((each) => [each.slug, nameOf(each)])}
          chosen={slug}
          onChoose={(line) => choose({ line })}
        />
      )}
    </div>
  );
  return (
    <main class={`run wall-page ${isWallStale.value ? "stale" : ""}`}>
      <div class="view wall-view">
        <Panel title={line ? bothNames(line) : t("Real line")} area="stations" aside={aside}>
          {tiles?.length ? <Stations stations={line?.stations ?? []} tiles={tiles} /> : <NothingYet />}
        </Panel>
      </div>
      <div class="side">
        <AlarmsPanel />
      </div>
    </main>
  );
}

function Stations({ stations, tiles }: { stations: StationLayout[]; tiles: Tile[] }) {
  const onTheLine = new Set(stations.flatMap(({ platforms }) => platforms.map(({ slug }) => slug)));
  // A shadow outlives the removal of its platform from the line.
  const others = tiles.filter(({ platform }) => !onTheLine.has(platform));
  const shown = stations.filter(({ platforms }) =>
    platforms.some(({ slug }) => tiles.some((x) => x.platform === slug)),
  );
  return (
    <Scrolls label={t("Platforms")}>
      <ol class="wall-stations">
        {shown.map((station) => (
          <li key={station.slug}>
            <h3 title={bothNames(station)}>{nameOf(station)}</h3>
            {station.platforms.flatMap((platform) =>
              tiles
                .filter((tile) => tile.platform === platform.slug)
                .map((tile) => (
                  <WallTile
                    key={tile.run_id ?? platform.slug}
                    tile={tile}
                    name={shortName(platform, station)}
                    psds={platform.psds.length}
                  />
                )),
            )}
          </li>
        ))}
        {others.map((tile) => (
          <li key={tile.run_id ?? tile.platform}>
            <WallTile tile={tile} name={tile.platform} psds={0} />
          </li>
        ))}
      </ol>
    </Scrolls>
  );
}

/** Without its station's name, which stands above it. */
function shortName(platform: Named, station: Named): string {
  const [whole, prefix] =
    platform.name || platform.name_ko ? [nameOf(platform), nameOf(station)] : [platform.slug, station.slug];
  return (whole.startsWith(prefix) && whole.slice(prefix.length).replace(/^[\s,:-]+/, "")) || whole;
}

function NothingYet() {
  return (
    <p class="nothing">
      {t(
        "No platform is shadowed live. An engineer adds a live link in the admin, or a program posts rows to a live feed. With no equipment, station-twin emulate stands in for it.",
      )}
    </p>
  );
}

export function WallClock() {
  const [now, tiles] = [wall.value?.now, wall.value?.platforms ?? []];
  if (!now) return null;
  const [day, time] = dateAndTime(now).split(" ");
  const simulated = tiles.filter((tile) => tile.is_simulated).length;
  return (
    <div class="clock">
      {isWallStale.value && (
        <span class="status stale" data-status>
          ⚠ {t("stale")}
        </span>
      )}
      <time>{time}</time>
      <small>{day}</small>
      {simulated > 0 && <small>{t("{n} of {all} feeds are simulated", { n: simulated, all: tiles.length })}</small>}
    </div>
  );
}

export function WallBanner() {
  const tiles = wall.value?.platforms ?? [];
  const unwatched = tiles.filter(({ feed }) => feed !== "live").length;
  const trouble = complaint.value
    ? `${t("Not done.")} ${complaint.value}`
    : isWallStale.value && wall.value
      ? t("Stale: the server has not answered since {time}. Trying again…", { time: hourOf(wall.value.now) })
      : unwatched > 0 &&
        t("Feeds that are not live: {n} of {all}. Nothing watches their platforms.", {
          n: unwatched,
          all: tiles.length,
        });
  return (
    <div class={`banner ${trouble ? "alarm" : ""}`} role="status">
      <span>{trouble}</span>
    </div>
  );
}
