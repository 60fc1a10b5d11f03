import { clock, words } from "../format";
import { frame, layout, run, stale, status } from "../state/run";
import { complaint } from "../state/session";

const BEHIND_WORTH_TELLING_S = 1;

/** One line under the header: whatever most needs saying about the run. */
export function Banner() {
  const [tone, text] = news();
  return (
    <div class={`banner ${tone}`} role="status">
      <span title={text}>{text}</span>
      {complaint.value && (
        <button
          type="button"
          onClick={() => {
            complaint.value = null;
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
  if (complaint.value) return ["alarm", `Not done. ${complaint.value}`];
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
