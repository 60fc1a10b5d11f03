/** A message sequence chart of one PM. Time runs down, and the chart keeps to its end unless scrolled back. */

import { useLayoutEffect, useRef } from "preact/hooks";
import { clipped, clock } from "../format";
import { say, t } from "../language";
import { Panel } from "../shell/Panel";
import { useSize } from "../shell/useSize";
import { useEvents } from "../state/events";
import { mayAct } from "../state/run";
import { type Exchange, exchangesIn, OC, OPERATOR, type Party } from "./exchanges";
import { forcing } from "./ForceRelease";

const ROW = 27;
const HEAD = 28;
const [OPERATOR_X, OC_X] = [100, 205];
const MOST_TRAINS = 3;

export function SequenceChart({ points }: { points: string | undefined }) {
  const exchanges = exchangesIn(useEvents({ owners: points ? [points] : [] }));
  const force = points && mayAct.value && (
    <button type="button" onClick={() => (forcing.value = points)}>
      {t("Force release…")}
    </button>
  );
  return (
    <Panel title={points ? t("Messages of {name}", { name: points }) : t("Messages")} area="sequence" aside={force}>
      {exchanges.length ? (
        <Lifelines exchanges={exchanges} />
      ) : (
        <p class="note">{t("No train has asked for a key yet.")}</p>
      )}
    </Panel>
  );
}

/** As far back as there are lifelines for. */
function latest(exchanges: Exchange[]): { shown: Exchange[]; trains: string[] } {
  const trainsOf = (some: Exchange[]) =>
    [...new Set(some.flatMap(({ from, to }) => [from, to]))].filter((p) => typeof p === "string");
  const tooFarBack = trainsOf(exchanges.toReversed()).slice(MOST_TRAINS);
  const shown = exchanges.slice(
    exchanges.findLastIndex((each) => trainsOf([each]).some((t) => tooFarBack.includes(t))) + 1,
  );
  return { shown, trains: trainsOf(shown) };
}

function Lifelines({ exchanges }: { exchanges: Exchange[] }) {
  const [box, { width, scale }] = useSize<HTMLDivElement>();
  const keepsToEnd = useRef(true);
  const { shown, trains } = latest(exchanges);
  const height = (shown.length + 0.4) * ROW;
  const reach = width - 40 - OC_X;
  const x = (party: Party) =>
    party === OC
      ? OC_X
      : party === OPERATOR
        ? OPERATOR_X
        : OC_X + reach * (1 - (trains.length - 1 - trains.indexOf(party)) * (0.86 / trains.length));
  const parties: Party[] = [OPERATOR, OC, ...trains];
  useLayoutEffect(() => {
    if (keepsToEnd.current) box.current?.scrollTo(0, box.current.scrollHeight);
  });
  function onScroll({ currentTarget: { scrollHeight, scrollTop, clientHeight } }: { currentTarget: HTMLElement }) {
    keepsToEnd.current = scrollHeight - scrollTop - clientHeight < ROW;
  }
  const sized = (units: number) => ({ viewBox: `0 0 ${width} ${units}`, style: { height: `${units * scale}px` } });
  return (
    <div class="scrolls" ref={box} tabindex={0} role="log" aria-label={t("Message sequence")} onScroll={onScroll}>
      <svg class="drawing lifeline-heads" {...sized(HEAD)} aria-label={t("Parties")}>
        {parties.map((party) => (
          <text key={x(party)} class="chip-text middle" x={x(party)} y={18}>
            {typeof party === "string" ? clipped(party, 9) : party.description}
          </text>
        ))}
      </svg>
      <svg class="drawing" {...sized(height)} aria-label={t("Messages")}>
        <path class="lifeline" d={parties.map((party) => `M${x(party)} 0V${height}`).join("")} />
        {shown.map((exchange, row) => (
          <g
            key={exchange.event.seq}
            transform={`translate(0 ${(row + 0.85) * ROW})`}
            data-message={exchange.event.kind}
          >
            <Arrow exchange={exchange} from={x(exchange.from)} to={x(exchange.to)} />
          </g>
        ))}
      </svg>
    </div>
  );
}

function Arrow({ exchange: { event, text, lost }, from, to }: { exchange: Exchange; from: number; to: number }) {
  const [way, end] = [Math.sign(to - from), lost ? from + (to - from) * 0.85 : to];
  const head = lost ? "m-4-4l8 8m0-8l-8 8" : `m${-way * 8} -4l${way * 8} 4l${-way * 8} 4`;
  return (
    <>
      <title>{say(event.message)}</title>
      <text class="tiny end" x={58} y={0}>
        {clock(event.t_s, event.t_s < 3600 ? 1 : 0)}
      </text>
      <path class={`message ${lost ? "lost" : ""}`} d={way ? `M${from} 0H${end}${head}` : `M${from - 4} -4h8v8h-8z`} />
      <text
        class={`message-text halo ${event.level === "alarm" ? "alarm-text" : ""}`}
        x={Math.min(from, to) + 10}
        y={-6}
      >
        {text}
      </text>
    </>
  );
}
