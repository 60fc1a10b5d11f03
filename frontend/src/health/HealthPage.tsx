/** A line's platforms and doors, worst first, beside the one that is chosen. */

import { useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import { nameOf } from "../format";
import { t } from "../language";
import { Chooser, Panel } from "../shell/Panel";
import { useFetched, useFetcher } from "../state/fetched";
import { choose, chosen } from "../state/route";
import { whyFailed } from "../state/session";
import type { Named } from "../types";
import { DoorPanel } from "./DoorPanel";
import { isSame, pathOf, platformName } from "./looks";
import { Doors, Platforms } from "./Rankings";
import { Records } from "./Records";
import type { PlatformHealth, Ranked } from "./types";

export function HealthPage() {
  // Grows with each repair or removal, which changes all the figures.
  const version = useSignal(0);
  const kept = useFetched<{ line: string; platforms: number }[]>("/health", version.value);
  const lines = useFetched<Named[]>("/lines") ?? [];
  const line = chosen("line") ?? kept?.toSorted((a, b) => b.platforms - a.platforms)[0]?.line;
  const asked = useFetcher<Ranked[]>(line ? `/health/${encodeURIComponent(line)}` : null, version.value);
  const [ranking, failure] = [asked.answer.value, asked.failure.value];

  const slug = chosen("platform");
  const namesakes = ranking?.filter(({ platform }) => platform === slug) ?? [];
  const picked = namesakes.find((each) => each.is_simulated === (chosen("simulated") !== null)) ?? namesakes[0];
  const platform = slug ? picked : ranking?.[0];
  // Asked again only after the ranking, which says whether the platform is still there.
  const revision = useMemo(() => version.peek(), [ranking]);
  const answer = useFetched<PlatformHealth>(platform ? pathOf(platform) : null, revision);
  const details = platform && isSame(platform, answer) ? answer : undefined;

  if (!(line ? ranking || failure : kept)) return <main class="empty">{t("Loading…")}</main>;
  const slugs = [...new Set([...(kept ?? []).map((each) => each.line), ...(line ? [line] : [])])];
  const nameOfLine = (each: string) => nameOf(lines.find(({ slug }) => slug === each) ?? { ...NAMELESS, slug: each });
  const chooser = slugs.length > 0 && (
    <Chooser
      label={t("Line")}
      options={slugs.map((each) => [each, nameOfLine(each)])}
      chosen={line}
      onChoose={(line) => choose({ line, platform: null, simulated: null, door: null })}
    />
  );
  if (!ranking?.length) {
    return (
      <main class="health-page bare">
        <Panel title={t("Door health")} area="platforms" aside={chooser}>
          {failure ? <p class="nothing">{whyFailed(failure)}</p> : <NothingYet />}
        </Panel>
      </main>
    );
  }

  const doors = (details ?? platform)?.doors ?? [];
  const worst = platform?.finding && !platform.doors_found ? undefined : doors[0];
  const door = chosen("door") === "all" ? undefined : (doors.find((x) => `${x.door}` === chosen("door")) ?? worst);
  const toLine = (
    <button type="button" onClick={() => choose({ platform: null, simulated: null, door: null })}>
      {t("Whole line")}
    </button>
  );
  const aside = (
    <div class="choices">
      {chooser}
      <a href={`/api/v1/health/${line}/report.xlsx`}>xlsx</a>
    </div>
  );
  return (
    <main class="health-page">
      <Panel title={t("Platforms")} area="platforms" aside={aside}>
        <Platforms ranking={ranking} current={platform} />
      </Panel>
      <Panel title={picked ? platformName(picked) : t("The line's worst doors")} area="doors" aside={slug && toLine}>
        <Doors of={picked ? [details ?? picked] : ranking} isLine={!picked} platform={platform} door={door} />
      </Panel>
      {details ? (
        <>
          <DoorPanel platform={details} door={door} version={revision} />
          <Records platform={details} door={door} onChange={() => version.value++} />
        </>
      ) : (
        <p class="nothing" style={{ gridArea: "chart" }}>
          {platform ? t("Loading…") : t("No figures are kept for {platform} yet.", { platform: slug ?? "" })}
        </p>
      )}
    </main>
  );
}

const NAMELESS = { name: "", name_ko: "" };

function NothingYet() {
  return (
    <div class="health-start">
      <p>
        {t(
          "No figures are kept yet. Every uploaded log and live feed adds its calls here. To name a door, a log needs each PSD's own signal: psd_1_closed, psd_2_closed and so on.",
        )}
      </p>
      <p>{t("To try it on simulated data, make the log of a door that wears out, and keep its figures:")}</p>
      <pre>
        station-twin simulate wearing-door --field-log doors.csv --each-door{"\n"}
        station-twin health doors.csv --platform hapjeong-inner --keep
      </pre>
      <p>
        {t("Or upload that file under Logs. Its figures are labelled simulated, and are never mixed with real ones.")}
      </p>
    </div>
  );
}
