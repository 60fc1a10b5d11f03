/** Where the centre believes a train to be, while its last report is old or has parted from the truth. */

import { clipped } from "../format";
import { t } from "../language";
import { frame } from "../state/run";
import { reportAge } from "../train/facts";
import type { LastReport } from "../types";
import { alongSpans, chart, isNamedBelow } from "./chart";
import { atEnd, type Lens, pathOf } from "./lens";

export const lateReports = () =>
  Object.entries(frame.value?.trains ?? {}).flatMap(([id, { last_report }]): [string, LastReport][] =>
    last_report ? [[id, last_report]] : [],
  );

export function Ghosts({ lens }: { lens: Lens }) {
  return lateReports().map(([id, report]) => {
    const shape = alongSpans(chart.value, report.spans);
    const body = lens.points(shape);
    const [tail, nose] = [body[0], body.at(-1)];
    if (!tail || !nose) return null;
    // Beyond the train's own label, which may stand at the same place.
    const isBelow = isNamedBelow(shape[0] ?? [0, 0]);
    const [x, y] = [(tail[0] + nose[0]) / 2, (tail[1] + nose[1]) / 2 + (isBelow ? 46 : -35)];
    return (
      <g key={id} class="ghost inert" data-ghost={id}>
        <path class="outline" d={pathOf(body)} />
        <path class="hollow" d={pathOf(body)} />
        <path class="nose" transform={atEnd(body)} d="M-8-5l6 5-6 5" />
        <text class="small middle halo alarm-text" x={x} y={y}>
          {t("{name}: last report {age}", { name: clipped(id, 14), age: reportAge(report) })}
        </text>
      </g>
    );
  });
}
