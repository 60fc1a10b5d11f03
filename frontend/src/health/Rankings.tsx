import { t } from "../language";
import { Link } from "../shell/Link";
import { Headings, Scrolls } from "../shell/Panel";
import { addressWith } from "../state/route";
import { changeOf, choicesOf, Finding, isSame, platformName, SimulatedTag, SmallTrend, span } from "./looks";
import type { Door, Judged, Ranked } from "./types";

// Besides all that have a finding.
const MOST_OF_A_LINE = 40;
// As the server ranks a reopening door: by the time that it costs a call.
const REOPENING_S = 6;

const addressOf = (platform: Ranked, door: string | null) => addressWith({ ...choicesOf(platform), door });

export function Platforms({ ranking, current }: { ranking: Ranked[]; current?: Ranked }) {
  return (
    <Scrolls label={t("Platforms, worst first")}>
      <table class="listing compact ranking">
        <Headings of={[t("Platform"), t("Finding"), t("Trend")]} />
        <tbody>
          {ranking.map((each) => {
            const worst = each.doors_found > 0 ? each.doors[0] : undefined;
            return (
              <tr key={`${each.platform} ${each.is_simulated}`} data-platform={each.platform}>
                <td>
                  <Link to={addressOf(each, null)} current={isSame(each, current)} title={span(each)}>
                    {platformName(each)}
                  </Link>{" "}
                  <SimulatedTag of={each} />
                </td>
                <td class="tight">
                  {each.finding && (
                    <p>
                      <Finding of={each} /> {t("all doors")}
                    </p>
                  )}
                  {worst && (
                    <p>
                      <Finding of={worst} /> {worst.name}
                      {each.doors_found > 1 && ` +${each.doors_found - 1}`}
                    </p>
                  )}
                </td>
                <td class="tight">
                  <SmallTrend of={worst ?? each} />
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </Scrolls>
  );
}

function lost_s(door: Door): number {
  return door.trend_of === "reopenings"
    ? (REOPENING_S * (door.reopenings.percent ?? 0)) / 100
    : (door[door.trend_of].change_s ?? -1);
}

interface Props {
  of: Ranked[];
  isLine: boolean;
  platform?: Ranked;
  door?: Door;
}

export function Doors({ of, isLine, platform, door }: Props) {
  const all = of.flatMap((owner) => owner.doors.map((each) => ({ owner, each })));
  if (isLine) all.sort((a, b) => Number(!a.each.finding) - Number(!b.each.finding) || lost_s(b.each) - lost_s(a.each));
  const shown = all.filter(({ each }, rank) => !isLine || each.finding || rank < MOST_OF_A_LINE);
  return (
    <Scrolls label={t("Doors, worst first")}>
      <table class="listing compact ranking">
        <Headings of={[t("Door"), t("Finding"), t("Change"), t("Trend")]} />
        <tbody>
          {!isLine && of[0] && (
            <Row judged={of[0]} name={t("all doors")} to={addressOf(of[0], "all")} isCurrent={!door} />
          )}
          {shown.map(({ owner, each }) => (
            <Row
              key={`${owner.platform} ${owner.is_simulated} ${each.door}`}
              judged={each}
              name={each.name}
              owner={isLine ? owner : undefined}
              to={addressOf(owner, String(each.door))}
              isCurrent={isSame(owner, platform) && each.door === door?.door}
            />
          ))}
        </tbody>
      </table>
      {all.length === 0 && <p class="nothing">{t("No log tells of each door by itself.")}</p>}
    </Scrolls>
  );
}

function Row(props: { judged: Judged; name: string; owner?: Ranked; to: string; isCurrent: boolean }) {
  const { judged, name, owner } = props;
  return (
    <tr data-door={name}>
      <td>
        <Link to={props.to} current={props.isCurrent}>
          <b>{name}</b> {owner && platformName(owner)}
        </Link>{" "}
        {owner && <SimulatedTag of={owner} />}
      </td>
      <td class="tight">
        <Finding of={judged} />
      </td>
      <td class="tight figure">{changeOf(judged)}</td>
      <td class="tight">
        <SmallTrend of={judged} />
      </td>
    </tr>
  );
}
