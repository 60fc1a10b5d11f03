/** What a time-distance diagram takes in. The whole of a long line, both ways, is too much to read. */

import { computed } from "@preact/signals";
import { minutes, nameOf } from "../format";
import { t } from "../language";
import type { Option } from "../shell/fields";
import { Chooser } from "../shell/Panel";
import { choose, chosen } from "../state/route";
import type { Layout } from "../types";

export const ALL = "*";
const SECTION_STATIONS = 11;
const SPANS: Option[] = [...Object.entries(minutes(10, 30, 60, 240)), ["86400", t("{n} h", { n: 24 })]];

export const spanS = computed(() => Number(SPANS.find(([s]) => s === chosen("span"))?.[0] ?? 1800));

function sectionsOf({ stations }: Layout) {
  const count = stations.length > SECTION_STATIONS + 1 ? Math.ceil(stations.length / SECTION_STATIONS) : 0;
  const size = Math.ceil(stations.length / count);
  // Each ends where the next begins.
  return Array.from({ length: count }, (_, n) => ({ stations: stations.slice(n * size, (n + 1) * size + 1) }));
}

export const sectionOn = (layout: Layout) =>
  sectionsOf(layout).find(({ stations }) => stations[0]?.slug === chosen("section"));

export function serviceOn(layout: Layout): string {
  const known = [ALL, ...layout.services.map(({ slug }) => slug)].find((slug) => slug === chosen("service"));
  return known ?? ((sectionsOf(layout).length > 0 && !sectionOn(layout) && layout.services[0]?.slug) || ALL);
}

export function ScopeChoices({ layout }: { layout: Layout }) {
  const services = layout.services.map((each): Option => [each.slug, nameOf(each)]);
  const sections = sectionsOf(layout).map(
    ({ stations }): Option => [
      stations[0]?.slug ?? "",
      [stations[0], stations.at(-1)].map((end) => end && nameOf(end)).join(" – "),
    ],
  );
  return (
    <>
      {sections.length > 0 && (
        <Chooser
          label={t("Section")}
          options={[["", t("The whole line")], ...sections]}
          chosen={sectionOn(layout)?.stations[0]?.slug}
          onChoose={(section) => choose({ section })}
        />
      )}
      <Chooser
        label={t("Service")}
        options={[[ALL, t("All services")], ...services]}
        chosen={serviceOn(layout)}
        onChoose={(service) => choose({ service })}
      />
      <SpanChoice />
    </>
  );
}

export function SpanChoice() {
  return (
    <Chooser
      label={t("Time span")}
      options={SPANS}
      chosen={String(spanS.value)}
      onChoose={(span) => choose({ span })}
    />
  );
}
