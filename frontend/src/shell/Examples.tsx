import { ofScenario, t } from "../language";
import { useFetched } from "../state/fetched";
import { start } from "../state/run";
import { mayOperate } from "../state/session";
import type { Example } from "../types";
import { Dialog } from "./Dialog";

export function Examples({ onClose }: { onClose: () => void }) {
  const examples = useFetched<Example[]>("/examples") ?? [];
  const topics = [...new Set(examples.map((example) => example.topic))];
  function begin({ scenario, view }: Example) {
    onClose();
    void start(scenario, view);
  }
  return (
    <Dialog title={t("Examples")} class="examples" onClose={onClose}>
      {!mayOperate.value && <p class="note">{t("Only operators and engineers can start a run.")}</p>}
      {topics.map((topic) => (
        <section key={topic}>
          <h3>{ofScenario(topic)}</h3>
          <div class="cards">
            {examples
              .filter((example) => example.topic === topic)
              .map((example) => (
                <button
                  type="button"
                  key={example.slug}
                  aria-disabled={!mayOperate.value}
                  onClick={() => mayOperate.value && begin(example)}
                >
                  <b>{ofScenario(example.scenario.name)}</b>
                  <small>{ofScenario(example.scenario.description)}</small>
                </button>
              ))}
          </div>
        </section>
      ))}
    </Dialog>
  );
}
