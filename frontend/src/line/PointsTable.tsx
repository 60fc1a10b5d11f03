import { words } from "../format";
import { t } from "../language";
import { Headings, Panel } from "../shell/Panel";
import { pointsSlug } from "../state/focus";
import { frame } from "../state/run";
import { OrdersButton } from "../train/facts";
import type { Keyed, PointsState } from "../types";
import { isInTrouble, keyed, titleOf } from "./keyed";
import { showPoints } from "./viewport";

export function PointsTable() {
  const [all, chosen] = [keyed.value, pointsSlug.value];
  return (
    <Panel title={t("Points")} area="points" aside={chosen && <OrdersButton target={chosen} />}>
      {all.length === 0 ? (
        <p class="note">{t("This line has no points.")}</p>
      ) : (
        <div class="scrolls">
          <table class="points-table">
            <Headings of={["PM", t("Commanded"), t("Detected"), t("Holder"), t("Queue")]} />
            <tbody>
              {all.map((part) => (
                <Row
                  key={part.slug}
                  part={part}
                  state={frame.value?.points?.[part.slug]}
                  isChosen={part.slug === chosen}
                />
              ))}
            </tbody>
          </table>
        </div>
      )}
    </Panel>
  );
}

function Row({ part, state, isChosen }: { part: Keyed; state: PointsState | undefined; isChosen: boolean }) {
  const [{ slug }, moves] = [part, part.kind !== "crossing"];
  const lie = state && (state.detected ? words(state.detected) : state.throwing ? t("moving") : t("none"));
  const detected = moves ? lie : "–";
  return (
    <tr data-points={slug}>
      <th scope="row">
        <button type="button" aria-pressed={isChosen} title={titleOf(part)} onClick={() => showPoints(slug)}>
          {slug}
        </button>
      </th>
      <td>{moves ? state?.commanded && words(state.commanded) : t("crossing")}</td>
      <td>{isInTrouble(part, state) ? <mark>▲ {state?.oc_down ? t("OC down") : detected}</mark> : detected}</td>
      <td class={state?.holder ? "held" : ""} title={state?.key ? t("key {key}", { key: state.key }) : undefined}>
        {state?.holder ?? "–"}
      </td>
      <td title={state?.queue.join(", ")}>{state?.queue.join(", ") || "–"}</td>
    </tr>
  );
}
