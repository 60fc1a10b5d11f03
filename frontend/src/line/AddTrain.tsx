import { useSignal } from "@preact/signals";
import { t } from "../language";
import { Dialog } from "../shell/Dialog";
import { Field, filledIn } from "../shell/fields";
import { act } from "../state/orders";
import { mayAct } from "../state/run";
import { complaint } from "../state/session";

export function AddTrain() {
  const isOpen = useSignal(false);
  const refusal = useSignal<string | null>(null);
  async function submit(event: SubmitEvent) {
    const stored = await act({ do: "add_train", target: "", ...filledIn(event) });
    [refusal.value, complaint.value] = [complaint.value?.replace(/^target:/, `${t("name")}:`) ?? null, null];
    isOpen.value = !stored;
  }
  return (
    mayAct.value && (
      <>
        <button type="button" onClick={() => (isOpen.value = true)}>
          {t("Add a train…")}
        </button>
        {isOpen.value && (
          <Dialog title={t("Add a train")} onClose={() => (isOpen.value = false)}>
            <p class="note">{t("It enters at rest as soon as there is room: by default at its service's origin.")}</p>
            <form class="choice" onSubmit={submit}>
              <label>
                {t("name")}
                <input name="target" required />
              </label>
              <Field name="service" required />
              <Field name="car_type" required={false} />
              <Field name="driving" required />
              <Field name="start_m" required={false} />
              <button type="submit">{t("Add")}</button>
            </form>
            {refusal.value && <mark role="alert">{refusal.value}</mark>}
          </Dialog>
        )}
      </>
    )
  );
}
