import { useSignal } from "@preact/signals";
import { query, upload } from "../api";
import { dateAndTime, grouped, words } from "../format";
import { ofScenario, t } from "../language";
import { offset, PAGE_SIZE, Pager, useRefresh } from "../runs/Pager";
import { FileButton } from "../shell/FileButton";
import { Link } from "../shell/Link";
import { Headings, Panel, Scrolls } from "../shell/Panel";
import { statusText } from "../shell/RunControls";
import { useFetched } from "../state/fetched";
import { go } from "../state/route";
import { mayOperate, whyFailed } from "../state/session";
import type { Study, StudyExample } from "../types";

export function StudiesPage() {
  const path = `/studies${query({ offset: offset(), limit: PAGE_SIZE })}`;
  const page = useFetched<{ studies: Study[]; count: number }>(path, useRefresh());
  return (
    <main class="studies-page">
      <Panel title={t("New study")} area="start">
        {mayOperate.value ? <Start /> : <p class="note">{t("Only operators and engineers can start a study.")}</p>}
      </Panel>
      <Panel title={t("Studies")} area="list" aside={<Pager count={page?.count} />}>
        <Scrolls label={t("List of studies")}>
          <table class="listing">
            <Headings of={[t("Name"), t("Kind"), t("Status"), t("Cases"), t("Started"), t("By")]} />
            <tbody>
              {page?.studies.map((study) => (
                <tr key={study.id}>
                  <td>
                    <Link to={`/studies/${study.id}`}>{ofScenario(study.name) || study.id}</Link>
                  </td>
                  <td>{words(study.kind)}</td>
                  <td>{statusText(study.status)}</td>
                  <td>{`${grouped(study.done_cases)} / ${grouped(study.planned_cases)}`}</td>
                  <td>{dateAndTime(study.created_at)}</td>
                  <td>{study.created_by}</td>
                </tr>
              ))}
            </tbody>
          </table>
          {page?.count === 0 && <p class="nothing">{t("None yet.")}</p>}
        </Scrolls>
      </Panel>
    </main>
  );
}

function Start() {
  const examples = useFetched<StudyExample[]>("/study-examples") ?? [];
  const [edited, failure, isBusy] = [useSignal<string | null>(null), useSignal(""), useSignal(false)];
  const text = edited.value ?? examples[0]?.text ?? "";
  function edit(next: string) {
    [edited.value, failure.value] = [next, ""];
  }
  async function begin(body: string | File) {
    isBusy.value = true;
    try {
      go(`/studies/${(await upload<Study>("/studies", body)).id}`);
    } catch (error) {
      [failure.value, isBusy.value] = [whyFailed(error), false];
    }
  }
  return (
    <div class="new-study">
      <div class="cards">
        {examples.map((example) => (
          <button
            type="button"
            key={example.slug}
            aria-pressed={example.text === text}
            onClick={() => edit(example.text)}
          >
            <b>{ofScenario(example.name)}</b>
            <small>{ofScenario(example.description)}</small>
          </button>
        ))}
      </div>
      <textarea
        aria-label={t("The study, as YAML")}
        spellcheck={false}
        wrap="off"
        value={text}
        onInput={(event) => edit(event.currentTarget.value)}
      />
      <footer class="filters">
        <button type="button" class="primary" disabled={isBusy.value} onClick={() => begin(text)}>
          {t("Start the study")}
        </button>
        <FileButton label={t("Start a file")} onPick={begin} />
        <p class="errors" role="alert">
          {failure.value}
        </p>
      </footer>
    </div>
  );
}
