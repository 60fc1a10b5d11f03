/** How long after the train ahead each train left its last platform, in the order in which they run. */

import { clock, nameOf } from "../format";
import { t } from "../language";
import { Panel, Scrolls } from "../shell/Panel";
import { isWall } from "../state/route";
import { frame, layout } from "../state/run";
import { steady } from "../state/steady";
import { LATE_S, openTrain, whereIs } from "./TrainPills";

// A gap of this many times the usual one is marked, unless it is the timetable's own.
const WIDE_GAP = 1.5;

const byService = steady(() => {
  const trains = Object.entries(frame.value?.trains ?? {})
    .flatMap(([id, train]) => (train.headway_s ? { id, train, cell: whereIs(train)?.cell ?? 0 } : []))
    .sort((a, b) => a.cell - b.cell);
  return (layout.value?.services ?? []).flatMap((service) => {
    const own = trains.filter(({ train }) => train.service === service.slug);
    return own.length
      ? {
          name: nameOf(service),
          gaps: own.map(({ id, train }) => ({
            id,
            s: train.headway_s ?? 0,
            isPlanned: Boolean(train.trip) && (train.late_s ?? 0) < LATE_S,
          })),
        }
      : [];
  });
});

export function Headways() {
  return (
    <Panel title={t("Headways")} area="headways" aside={<span>{t("each train's last, along the line")}</span>}>
      {byService.value.length === 0 ? (
        <p class="nothing">{t("No train has followed another out of a platform yet.")}</p>
      ) : (
        <Scrolls label={t("Headways by service")}>
          <div class="headway-rows">
            {byService.value.map((service) => (
              <Service key={service.name} {...service} />
            ))}
          </div>
        </Scrolls>
      )}
    </Panel>
  );
}

interface Gap {
  id: string;
  s: number;
  isPlanned: boolean;
}

function Service({ name, gaps }: { name: string; gaps: Gap[] }) {
  const sorted_s = gaps.map(({ s }) => s).sort((a, b) => a - b);
  const [usual_s, longest_s] = [sorted_s[(sorted_s.length - 1) >> 1] ?? 0, sorted_s.at(-1) ?? 0];
  const percent = (s: number) => `${(s / Math.max(longest_s, usual_s * WIDE_GAP)) * 100}%`;
  const isWide = ({ s, isPlanned }: Omit<Gap, "id">) => s > usual_s * WIDE_GAP && !isPlanned;
  const longest = t("longest {time}", { time: clock(longest_s) });
  return (
    <div class="headway-row" data-headways={name}>
      <p>
        <b>{name}</b>
        <span>{t("median {time}", { time: clock(usual_s) })}</span>
        {gaps.some(isWide) ? <mark>▲ {longest}</mark> : <span>{longest}</span>}
      </p>
      <div class="bars" style={{ "--median": percent(usual_s) }}>
        {gaps.map(({ id, s, isPlanned }) => (
          <button
            type="button"
            key={id}
            tabindex={-1}
            inert={isWall.value}
            class={isWide({ s, isPlanned }) ? "wide-gap" : ""}
            style={{ height: percent(s) }}
            title={`${id}: ${clock(s)}`}
            onClick={() => openTrain(id)}
          />
        ))}
      </div>
    </div>
  );
}
