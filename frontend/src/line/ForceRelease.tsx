import { signal, useSignal } from "@preact/signals";
import { say, t } from "../language";
import { Dialog } from "../shell/Dialog";
import { useEvents } from "../state/events";
import { act } from "../state/orders";
import { frame, mayAct, order, status } from "../state/run";
import type { RunEvent } from "../types";
import { keyedNamed } from "./keyed";

/** The PM whose forced release is being asked for. */
export const forcing = signal<string | null>(null);

const ANSWERS = ["force_release_granted", "force_release_refused", "force_release_unanswered", "action_refused"];

function close() {
  forcing.value = null;
}

export function ForceRelease({ slug }: { slug: string }) {
  const askedAfter = useSignal<number | null>(null);
  const events = useEvents({ owners: [slug] }).filter(
    ({ seq }) => seq > (askedAfter.value ?? Number.POSITIVE_INFINITY),
  );
  const answer =
    events.find(({ kind }) => ANSWERS.includes(kind)) ?? events.find(({ kind }) => kind === "key_released");
  const holder = frame.value?.points?.[slug]?.holder;
  const title =
    keyedNamed(slug)?.kind === "crossing"
      ? t("Force release of crossing {name}", { name: slug })
      : t("Force release of points {name}", { name: slug });

  async function ask() {
    askedAfter.value = frame.value?.event_count ?? 0;
    if (!(await order("actions", { do: "force_release", target: slug }))) close();
  }

  return (
    <Dialog title={title} class="force-release" onClose={close}>
      {askedAfter.value === null ? (
        <>
          <p>
            {holder ? t("Train {name} holds them.", { name: holder }) : t("No train holds them.")}{" "}
            {t(
              "The holder refuses if its braking distance reaches the switching area. Otherwise it gives up these points and those beyond, and waits before them until you set its route.",
            )}
          </p>
          <button type="button" class="grave" disabled={!holder || !mayAct.value} onClick={ask}>
            {t("Confirm the forced release")}
          </button>
        </>
      ) : (
        <div role="alert">
          {answer ? (
            <Answer event={answer} />
          ) : (
            <p>
              {status.value === "paused"
                ? t("Waiting for the holder's answer, which needs the run to go on…")
                : t("Waiting for the holder's answer…")}
            </p>
          )}
        </div>
      )}
    </Dialog>
  );
}

function Answer({ event }: { event: RunEvent }) {
  if (event.kind !== "force_release_granted") return <p>{say(event.message)}.</p>;
  return (
    <>
      <p>
        {say(event.message)}.{" "}
        {t(
          "It can stop short of the switching area. Its authority is cut back, and it asks for no key until its route is set.",
        )}
      </p>
      <button type="button" onClick={() => act({ do: "set_route", target: String(event.train) }).then(close)}>
        {t("Set its route again")}
      </button>
    </>
  );
}
