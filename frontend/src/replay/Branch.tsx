import { useSignal } from "@preact/signals";
import { post } from "../api";
import { clipped, clock, hasEnded } from "../format";
import { ofScenario, t } from "../language";
import { Dialog } from "../shell/Dialog";
import { actionInWords, filledIn } from "../shell/fields";
import { useFetched } from "../state/fetched";
import { addressWith, go } from "../state/route";
import { whyFailed } from "../state/session";
import type { Action, Run } from "../types";

export function Branch({ parent, at_s, onClose }: { parent: Run; at_s: number; onClose: () => void }) {
  const later = useFetched<Action[]>(`/runs/${parent.id}/later-actions?t_s=${at_s}`);
  const [leftOut, refusal, isBusy] = [useSignal<number[]>([]), useSignal(""), useSignal(false)];
  const end_s = hasEnded(parent.status) ? parent.sim_s : parent.duration_s;

  async function submit(event: SubmitEvent) {
    const fields = { duration_s: null, ...filledIn(event), at_s, leave_out: leftOut.value };
    isBusy.value = true;
    try {
      const { id } = await post<Run>(`/runs/${parent.id}/branch`, {
        ...fields,
        paused: true,
        speed: parent.speed ?? 1,
      });
      go(addressWith({ t: null, with: null }).replace(/^[^?]*/, `/runs/${id}`));
      onClose();
    } catch (error) {
      [refusal.value, isBusy.value] = [whyFailed(error), false];
    }
  }

  return (
    <Dialog title={t("Branch from {time}", { time: clock(at_s, 2) })} class="narrow" onClose={onClose}>
      <p>
        {t("A new run that is this one up to that moment, and waits there for your orders. This run stays as it is.")}
      </p>
      <form class="stacked" onSubmit={submit}>
        <label>
          {t("Name")}
          <input
            name="name"
            maxLength={120}
            defaultValue={t("{name}, from {time}", { name: clipped(ofScenario(parent.name), 90), time: clock(at_s) })}
          />
        </label>
        <label>
          {t("Ends at (s); empty runs until stopped")}
          <input
            name="duration_s"
            type="number"
            step="any"
            min={at_s}
            defaultValue={end_s && end_s > at_s ? end_s : ""}
          />
        </label>
        {later && later.length > 0 && (
          <fieldset class="later-actions">
            <legend>{t("Later actions. Untick those that the branch should not repeat.")}</legend>
            {later.length > 1 && (
              <button type="button" onClick={() => (leftOut.value = leftOut.value.length ? [] : [...later.keys()])}>
                {leftOut.value.length ? t("Tick all") : t("Untick all")}
              </button>
            )}
            {later.map((action, place) => (
              <label key={place}>
                <input
                  type="checkbox"
                  checked={!leftOut.value.includes(place)}
                  onChange={({ currentTarget: { checked } }) =>
                    (leftOut.value = checked
                      ? leftOut.value.filter((other) => other !== place)
                      : [...leftOut.value, place])
                  }
                />
                <time>{clock(Number(action.at_s), 1)}</time> {actionInWords(action)}
              </label>
            ))}
          </fieldset>
        )}
        {refusal.value && <mark role="alert">{refusal.value}</mark>}
        <button type="submit" class="primary" disabled={!later || isBusy.value}>
          {t("Start the branch")}
        </button>
      </form>
    </Dialog>
  );
}
