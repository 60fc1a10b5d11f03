import { FeedWarnings } from "../field/LogWarnings";
import { clock } from "../format";
import { ofScenario, say, t } from "../language";
import { lastOrders } from "../state/orders";
import { isOutdated, isReplay, isShadow, layout, liveFrame, run, stale, status } from "../state/run";
import { catalogue, complaint } from "../state/session";
import { steady } from "../state/steady";
import { useRefusals } from "./refusals";

const BEHIND_WORTH_TELLING_S = 1;

/** One line under the header: whatever most needs saying about the run. */
export function Banner() {
  const refusals = useRefusals();
  const grievance = complaint.value ?? refusals;
  const [tone, text] = grievance ? ["alarm", `${t("Not done.")} ${grievance}`] : news.value;
  return (
    <div class={`banner ${tone}`} role="status">
      <span title={text}>{text}</span>
      {isShadow.value && <FeedWarnings key={run.value?.id} />}
      {grievance && (
        <button
          type="button"
          onClick={() => {
            complaint.value = lastOrders.value = null;
          }}
        >
          {t("Dismiss")}
        </button>
      )}
    </div>
  );
}

const news = steady((): [tone: string, text: string] => {
  const { behind_s = 0, t_s = 0 } = liveFrame.value ?? {};
  if (!run.value) return ["", ""];
  if (stale.value)
    return ["alarm", t("Stale: nothing has come from the run since {time}. Reconnecting…", { time: clock(t_s) })];
  if (isShadow.value && status.value !== "failed") return ofShadow();
  // Its reason has a line of its own.
  if (isOutdated.value) return isReplay.value ? ["replay", t("Replay: this is the past.")] : ["", ""];
  if (isReplay.value) return ["replay", t("Replay: this is the past. To try another decision, branch from here.")];
  if (status.value === "failed") return ["hazard", `${t("The run failed.")} ${say(run.value.error ?? "")}`];
  if (status.value === "queued" && liveFrame.value) {
    const isNewBranch = run.value.branched_s !== null && !liveFrame.value.trains;
    return ["", isNewBranch ? t("Preparing the branch…") : say(run.value.queued_reason ?? "")];
  }
  if (behind_s >= BEHIND_WORTH_TELLING_S)
    return [
      "alarm",
      t("The worker is {seconds} s behind this speed. No tick is skipped.", { seconds: behind_s.toFixed(0) }),
    ];
  if (status.value === "finished" && run.value.passed !== null) return outcome(run.value.passed);
  if (status.value === "paused" && run.value.branched_s === t_s)
    return ["", t("The branch waits at {time}. Give your orders, then resume.", { time: clock(t_s, 2) })];
  return ["", ofScenario(layout.value?.description ?? "")];
});

function ofShadow(): [tone: string, text: string] {
  if (isReplay.value) return ["replay", t("Replay: this is the past.")];
  if (status.value === "finished" && run.value?.passed != null)
    return run.value.passed
      ? ["", t("The log has no findings.")]
      : ["alarm", t("The log has findings: see the alarms.")];
  if (liveFrame.value?.field?.is_silent) return ["alarm", t("The feed is silent: this is the last that came.")];
  if (status.value === "cancelled" || run.value?.speed === null) return ["", ""];
  if (liveFrame.value?.field?.has_link) return ["", t("Listening to a live link.")];
  return ["", t("Listening. Post rows to {address}", { address: `/api/v1/shadows/${run.value?.id}/rows` })];
}

function outcome(passed: boolean): [tone: string, text: string] {
  const hazards = layout.value?.expected_hazards
    .map((kind) => say(catalogue.value.alarms[kind]?.title ?? kind))
    .join(", ");
  if (passed)
    return [
      "",
      hazards
        ? t("Finished, with the hazard that it set out to show: {hazards}.", { hazards })
        : t("Finished with no hazard."),
    ];
  return [
    "hazard",
    hazards
      ? t("Finished, but not with the hazards that it expected, which were: {hazards}.", { hazards })
      : t("Finished with a hazard."),
  ];
}
