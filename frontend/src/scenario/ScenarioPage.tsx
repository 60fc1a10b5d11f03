/** Builds a scenario without YAML. The server judges it, and each of its objections stands at its field. */

import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { post, Refusal } from "../api";
import { nameOf } from "../format";
import { ofScenario, say, t } from "../language";
import { coded, type Option, optionsFor } from "../shell/fields";
import { Chooser } from "../shell/Panel";
import { useFetched, useFetcher } from "../state/fetched";
import { choose, chosen, go } from "../state/route";
import { catalogue, mayOperate, user, whyFailed } from "../state/session";
import type { Example, LineSpec, Named, Run } from "../types";
import { ActionRows } from "./ActionRows";
import { draft, errors, place, rowsAt, scenario, setAt, type Tree, valueAt } from "./draft";
import { Entry, Errors, Rows, Section } from "./inputs";

const BLANK = { line: "hapjeong", seed: 1, duration_s: 300, speed: 1, trains: [{ id: "2001", service: "inner" }] };
const OPTIONS: [name: string, label: string, codes: string[]][] = [
  ["tolerance_mm", t("Tolerance (mm)"), ["400", "500", "600"]],
  ["stop_detection", t("Stop detection"), ["tracked", "code_table", "front_only"]],
  ["door_lamp_circuit", t("Door lamp circuit"), ["improved", "legacy"]],
  ["door_link", t("Door link"), ["transponder", "loop", "radio"]],
  ["door_table", t("Door table"), ["corrected", "as_printed"]],
];
const SWITCHES = { platform_protection: t("Platform protection"), even_headways: t("Even headways") };

const named = (parts: Named[] = []) => parts.map((part): Option => [part.slug, nameOf(part)]);

export function ScenarioPage() {
  const examples = useFetched<Example[]>("/examples") ?? [];
  const from = chosen("from");
  const copying = useFetcher<Tree>(from && `/runs/${encodeURIComponent(from)}/scenario`);
  const origin = examples.find(({ slug }) => slug === chosen("example"))?.scenario ?? copying.answer.value;
  useEffect(() => {
    // With no origin, a draft that was left for another page is still here.
    if (origin || !("line" in draft.peek()))
      [draft.value, errors.value] = [origin ? translated({ ...origin }) : BLANK, {}];
  }, [origin]);
  const given = valueAt("line");
  const found = useFetched<LineSpec>(typeof given === "string" && given ? `/lines/${given}` : null);
  const line = typeof given === "object" ? (given as LineSpec) : found;
  const isBusy = useSignal(false);

  async function submit(event: SubmitEvent) {
    event.preventDefault();
    const form = event.currentTarget as HTMLFormElement;
    isBusy.value = true;
    try {
      go(`/runs/${(await post<Run>("/runs", scenario.value)).id}`);
    } catch (error) {
      const problems = error instanceof Refusal ? error.problems : [];
      place(problems.length ? problems : [{ field: "", message: whyFailed(error) }], form);
      requestAnimationFrame(() => {
        form.querySelector(".errors:not(:empty)")?.scrollIntoView({ block: "center" });
        form.querySelector<HTMLElement>("[aria-invalid=true]")?.focus();
      });
    }
    isBusy.value = false;
  }

  const count = Object.values(errors.value).flat().length;
  return (
    <main class="page">
      <form class="scenario-form" onSubmit={submit} noValidate>
        <div class="form-parts">
          {copying.failure.value && <mark role="alert">{whyFailed(copying.failure.value)}</mark>}
          <RunPart line={line} />
          <Section title={t("Options")} note={t("They override the line's own settings for this run.")}>
            <div class="entries">
              {OPTIONS.map(([name, label, codes]) => (
                <Entry
                  key={name}
                  path={`options.${name}`}
                  label={label}
                  options={coded(codes)}
                  empty={t("As on the line")}
                />
              ))}
              {Object.entries(SWITCHES).map(([name, label]) => (
                <Entry
                  key={name}
                  path={`options.${name}`}
                  label={label}
                  options={[
                    ["true", t("On")],
                    ["false", t("Off")],
                  ]}
                  empty={t("As on the line")}
                  onSet={(next) => setAt(`options.${name}`, next ? next === "true" : undefined)}
                />
              ))}
            </div>
          </Section>
          <TrainParts line={line} />
          <Section title={t("Faults and orders")} note={t("Each applies at its time.")}>
            <ActionRows line={line} />
          </Section>
          <Expectation />
        </div>
        <footer>
          <Chooser
            label={t("Begin from an example")}
            options={[
              ["", t("Begin from an example")],
              ...examples.map((each): Option => [each.slug, ofScenario(each.scenario.name)]),
            ]}
            chosen={chosen("example")}
            onChoose={(example) => choose({ example, from: null })}
          />
          <div role="alert">
            {user.value && !mayOperate.value && t("Only operators and engineers can start a run.")}
            {count > 0 && <mark>▲ {t("To be corrected: {n}", { n: count })}</mark>}
          </div>
          <Errors path="" />
          <button type="button" class="far" onClick={save}>
            {t("Save as a file")}
          </button>
          <button type="submit" class="primary" disabled={isBusy.value || !mayOperate.value}>
            {t("Start the run")}
          </button>
        </footer>
      </form>
    </main>
  );
}

const translated = (origin: Tree): Tree => ({
  ...origin,
  name: ofScenario(String(origin.name ?? "")),
  description: ofScenario(String(origin.description ?? "")),
});

function save(): void {
  const href = URL.createObjectURL(new Blob([`${JSON.stringify(scenario.value, null, 2)}\n`]));
  Object.assign(document.createElement("a"), { href, download: "scenario.json" }).click();
  URL.revokeObjectURL(href);
}

function RunPart({ line }: { line: LineSpec | undefined }) {
  const lines = useFetched<Named[]>("/lines");
  const isCopy = typeof valueAt("line") === "object";
  const [isTimed, hasPeople] = [Boolean(valueAt("timetable")), Boolean(valueAt("demand"))];
  return (
    <Section title={t("Run")}>
      <div class="entries">
        <Entry path="name" label={t("Name")} empty={t("Untitled scenario")} wide />
        <Entry
          path="line"
          label={t("Line")}
          options={named(lines)}
          empty={isCopy && line ? t("{name}, as that run had it", { name: nameOf(line) }) : undefined}
          wide
        />
        <Entry path="seed" label={t("Seed")} empty="1" />
        <Entry path="duration_s" label={t("Duration (s)")} empty={t("until stopped")} />
        <Entry path="speed" label={t("Speed (× real time)")} empty={t("as fast as possible")} />
      </div>
      <div class="entries">
        <Entry path="description" label={t("Description")} wide />
        {Boolean(line?.timetables.length || valueAt("timetable")) && (
          <Entry
            path="timetable"
            label={t("Timetable")}
            options={named(line?.timetables)}
            empty={t("None")}
            onSet={(next) => {
              setAt("timetable", next);
              if (!next && !hasPeople) setAt("warm_start", undefined);
            }}
          />
        )}
        {Boolean(line?.demands?.length || hasPeople) && (
          <Entry
            path="demand"
            label={t("Demand")}
            options={named(line?.demands)}
            empty={t("None")}
            onSet={(next) => {
              setAt("demand", next);
              if (!next) setAt("demand_percent", undefined);
              if (!next && !isTimed) setAt("warm_start", undefined);
            }}
          />
        )}
        {hasPeople && <Entry path="demand_percent" label={t("Scale of the demand (%)")} empty="100" />}
        <Entry
          path="start_time"
          label={t("Start time (h:mm)")}
          empty={isTimed ? t("the first trip's") : hasPeople ? t("the busiest hour") : t("None")}
        />
        {Boolean(isTimed || hasPeople || valueAt("warm_start")) && (
          <Entry
            path="warm_start"
            label={t("Warm start")}
            options={[
              ["false", t("Empty line")],
              ["true", t("Trains in place")],
            ]}
            preset="false"
            onSet={(next) => setAt("warm_start", next === "true" || undefined)}
          />
        )}
      </div>
    </Section>
  );
}

function TrainParts({ line }: { line: LineSpec | undefined }) {
  const service = line?.services[0]?.slug;
  const stock = (path: string, anyType: string) => (
    <>
      <Entry path={`${path}.service`} label={t("Service")} options={named(line?.services)} />
      <Entry path={`${path}.car_type`} label={t("Car type")} options={optionsFor("car_type", line)} empty={anyType} />
      <Entry path={`${path}.driving`} label={t("Driving")} options={optionsFor("driving", line)} preset="manual" />
      <Entry path={`${path}.depart_s`} label={t("Enters at (s)")} empty="0" />
    </>
  );
  const freeId = () => {
    const taken = rowsAt("trains").map(({ id }) => String(id));
    return Array.from({ length: taken.length + 1 }, (_, n) => String(2001 + n)).find((id) => !taken.includes(id));
  };
  return (
    <>
      <Section title={t("Trains")} note={t("One by one.")}>
        <Rows path="trains" name={t("Train")} fresh={() => ({ id: freeId(), service })}>
          {(path) => (
            <>
              <Entry path={`${path}.id`} label={t("Number")} />
              {stock(path, t("the first"))}
              <Entry path={`${path}.start_m`} label={t("Starts at (m)")} empty={t("the origin")} />
              <Entry path={`${path}.halts_mm`} label={t("Stop errors (mm)")} empty={t("such as -630, 0")} />
            </>
          )}
        </Rows>
      </Section>
      <Section title={t("Fleets")} note={t("Trains that are spread evenly: round a loop, or else in time.")}>
        <Rows path="fleet" name={t("Fleet")} fresh={() => ({ service, count: 5 })}>
          {(path) => (
            <>
              <Entry path={`${path}.count`} label={t("Count")} empty={t("by the headway")} />
              {stock(path, t("each in turn"))}
              <Entry path={`${path}.headway_s`} label={t("Headway (s)")} empty={t("the service's")} />
            </>
          )}
        </Rows>
      </Section>
    </>
  );
}

function Expectation() {
  const { hazards, alarms } = catalogue.value;
  const expected = (valueAt("expect.hazards") ?? []) as string[];
  return (
    <Section title={t("Expected hazards")} note={t("The run passes if exactly these occur.")}>
      <div class="ticks">
        {Object.entries(hazards).map(([kind, meaning]) => (
          <label key={kind} title={say(meaning)}>
            <input
              type="checkbox"
              checked={expected.includes(kind)}
              onChange={({ currentTarget: { checked } }) =>
                setAt("expect.hazards", checked ? [...expected, kind] : expected.filter((other) => other !== kind))
              }
            />
            {say(alarms[kind]?.title ?? kind)}
          </label>
        ))}
      </div>
    </Section>
  );
}
