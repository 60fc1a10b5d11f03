/** The dialogs that choose what to watch: an example to start, or a stored run. */

import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { get } from "../api";
import { clock } from "../format";
import { start } from "../state/run";
import { attempt, mayOperate } from "../state/session";
import type { Example, Run } from "../types";
import { Dialog } from "./Dialog";

function useFetched<T>(path: string): T | undefined {
  const fetched = useSignal<T | undefined>(undefined);
  useEffect(() => {
    void attempt(get<T>(path)).then((value) => {
      fetched.value = value;
    });
  }, [path, fetched]);
  return fetched.value;
}

export function Examples({ onClose }: { onClose: () => void }) {
  const examples = useFetched<Example[]>("/examples") ?? [];
  const topics = [...new Set(examples.map((example) => example.topic))];
  function begin({ scenario, view }: Example) {
    onClose();
    void start(scenario, view);
  }
  return (
    <Dialog title="Examples" class="examples" onClose={onClose}>
      {!mayOperate.value && <p class="note">Only operators and engineers can start a run.</p>}
      {topics.map((topic) => (
        <section key={topic}>
          <h3>{topic}</h3>
          <div class="cards">
            {examples
              .filter((example) => example.topic === topic)
              .map((example) => (
                <button type="button" key={example.slug} disabled={!mayOperate.value} onClick={() => begin(example)}>
                  <b>{example.scenario.name}</b>
                  <small>{example.scenario.description}</small>
                </button>
              ))}
          </div>
        </section>
      ))}
    </Dialog>
  );
}

export function Runs({ onClose }: { onClose: () => void }) {
  const page = useFetched<{ runs: Run[]; count: number }>("/runs?limit=100");
  return (
    <Dialog title="Runs" class="runs" onClose={onClose}>
      <table>
        <thead>
          <tr>
            {["Name", "Line", "Status", "Result", "Simulated", "Started", "By"].map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {page?.runs.map((run) => (
            <tr key={run.id}>
              <td>
                <a href={`/runs/${run.id}`}>{run.name || run.id}</a>
              </td>
              <td>{run.line}</td>
              <td>{run.status}</td>
              <td>{run.passed === null ? "" : run.passed ? "passed" : "failed"}</td>
              <td>{clock(run.sim_s)}</td>
              <td>{new Date(run.created_at).toLocaleString("sv")}</td>
              <td>{run.is_demo ? "demonstration" : run.created_by}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {page && page.count > page.runs.length && (
        <p class="note">
          The newest {page.runs.length} of {page.count} runs.
        </p>
      )}
    </Dialog>
  );
}
