import { clock, words } from "../format";
import { useEvents } from "../state/events";
import { frame, lastAction, layout, run, stale, status } from "../state/run";
import { complaint } from "../state/session";

const BEHIND_WORTH_TELLING_S = 1;

/** One line under the header: whatever most needs saying about the run. */
export function Banner() {
  const { target, after = 0 } = lastAction.value ?? {};
  // The server takes an action at once; only the run can tell that it had no effect.
  const refusal = useEvents({ kind: "action_refused", owners: target?.split("/", 1) ?? [] }).find(
    ({ seq, subject }) => seq > after && subject === target,
  );
  const grievance = complaint.value ?? (refusal && `${refusal.subject}: ${refusal.reason}.`);
  const [tone, text] = grievance ? ["alarm", `Not done. ${grievance}`] : news();
  return (
    <div class={`banner ${tone}`} role="status">
      <span title={text}>{text}</span>
      {grievance && (
        <button
          type="button"
          onClick={() => {
            complaint.value = lastAction.value = null;
          }}
        >
          Dismiss
        </button>
      )}
    </div>
  );
}

function news(): [tone: string, text: string] {
  const behind_s = frame.value?.behind_s ?? 0;
  if (stale.value)
    return ["alarm", `Stale: nothing has come from the run since ${clock(frame.value?.t_s ?? 0)}. Reconnecting…`];
  if (status.value === "failed") return ["hazard", `The run failed. ${run.value?.error ?? ""}`];
  if (status.value === "queued" && frame.value)
    return ["", "Waiting for a free worker. Pausing or stopping another run frees one."];
  if (behind_s >= BEHIND_WORTH_TELLING_S)
    return ["alarm", `The worker is ${behind_s.toFixed(0)} s behind this speed. No tick is skipped.`];
  if (status.value === "finished" && run.value?.passed != null) {
    const expected = layout.value?.expected_hazards.map(words).join(", ");
    if (run.value.passed)
      return [
        "",
        expected ? `Finished, with the hazard that it set out to show: ${expected}.` : "Finished with no hazard.",
      ];
    return ["hazard", `Finished, but the hazards are not those expected (${expected || "none"}).`];
  }
  return ["", layout.value?.description ?? ""];
}
