import { useSignal } from "@preact/signals";
import { post } from "../api";
import { say, t } from "../language";
import { go } from "../state/route";
import { attempt, mayOperate } from "../state/session";
import type { Afresh } from "../types";

/** Why this engine cannot take a run or a study further, and the way to start it anew. */
export function RunAfresh({ offer }: { offer: Afresh }) {
  const isBusy = useSignal(false);
  const path = offer.url.replace("/api/v1", "");
  const isStudy = path.startsWith("/studies");

  async function start() {
    isBusy.value = true;
    const started = await attempt(post<{ id: string }>(path));
    isBusy.value = false;
    if (started) go(`/${isStudy ? "studies" : "runs"}/${started.id}`);
  }

  return (
    <div class="afresh" role="status">
      <span>{say(offer.reason)}</span>
      {mayOperate.value && (
        <button type="button" class="primary" disabled={isBusy.value} onClick={start}>
          {isStudy ? t("Run the study afresh") : t("Run afresh")}
        </button>
      )}
    </div>
  );
}
