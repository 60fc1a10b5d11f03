/** The people who wait on a platform. */

import { grouped } from "../format";
import { t } from "../language";
import { frame } from "../state/run";
import type { Crowd } from "../types";

export const crowdAt = (slug: string) => frame.value?.crowds?.[slug];

export const isOvercrowded = (crowd: Pick<Crowd, "percent"> | undefined) => (crowd?.percent ?? 0) >= 100;

export const crowdInWords = (crowd: Pick<Crowd, "waiting" | "percent">) =>
  isOvercrowded(crowd)
    ? t("Overcrowded: {n} waiting", { n: grouped(crowd.waiting) })
    : t("{n} waiting", { n: grouped(crowd.waiting) });

/** It is full when the platform is overcrowded. */
export function CrowdBar({
  percent,
  ...box
}: {
  percent: number;
  x: number;
  y: number;
  width: number;
  height: number;
}) {
  return (
    <g class={`crowd-bar ${isOvercrowded({ percent }) ? "full" : ""}`}>
      <rect {...box} />
      <rect {...box} width={(box.width * Math.min(100, percent)) / 100} />
    </g>
  );
}

/** Of the band that the queues take on a platform's deck. */
export const QUEUE_DEPTH = 34;
const [QUEUE_WIDTH, LONGEST_BAR] = [16, 24];
// Bars keep one scale until a queue is longer than this.
const LONG_QUEUE = 20;

interface Props {
  slug: string;
  doors: { number: number; x: number }[];
  y: number;
  /** 1 is down. */
  outward: number;
}

export function Queues({ slug, doors, y, outward }: Props) {
  const queues = crowdAt(slug)?.queues ?? [];
  const longest = Math.max(LONG_QUEUE, ...queues);
  return (
    <g class="inert" data-queues={slug}>
      {doors.map(({ number, x }, index) => {
        const people = queues[index] ?? 0;
        const length = 1 + (LONGEST_BAR - 1) * (people / longest);
        return (
          people > 0 && (
            <g
              key={number}
              class={`queue ${longest > 99 ? "long" : ""}`}
              transform={`translate(${x} ${y})`}
              data-queue={number}
            >
              <path d={`M${-QUEUE_WIDTH / 2} 0h${QUEUE_WIDTH}v${outward * length}h${-QUEUE_WIDTH}z`} />
              <text class="middle" y={outward * (length + 8) + 5}>
                {people}
              </text>
            </g>
          )
        );
      })}
    </g>
  );
}
