/** Points, slips and crossings: each has an OC, and a train holds it by a key. */

import { computed } from "@preact/signals";
import { t } from "../language";
import { layout } from "../state/run";
import type { Keyed, Layout, PointsState } from "../types";

export const keyedOf = (line: Pick<Layout, "points" | "slips" | "crossings"> | null): Keyed[] => [
  ...(line?.points ?? []).map((each) => ({ ...each, kind: "points" as const })),
  ...(line?.slips ?? []).map((each) => ({ ...each, kind: "slip" as const })),
  ...(line?.crossings ?? []).map((each) => ({ ...each, kind: "crossing" as const })),
];

export const keyed = computed(() => keyedOf(layout.value));

export const keyedNamed = (slug: string | undefined) => keyed.value.find((each) => each.slug === slug);

export function titleOf({ kind, slug: name }: Keyed): string {
  if (kind === "points") return t("Points {name}", { name });
  return kind === "slip" ? t("Slip {name}", { name }) : t("Crossing {name}", { name });
}

export const isInTrouble = ({ kind }: Keyed, state: PointsState | undefined) =>
  Boolean(state && (state.oc_down || (kind !== "crossing" && state.detected !== state.commanded && !state.throwing)));
