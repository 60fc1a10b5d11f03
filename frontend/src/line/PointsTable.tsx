import { words } from "../format";
import { t } from "../language";
import { Headings, Panel } from "../shell/Panel";
import { pointsSlug } from "../state/focus";
import { frame, layout } from "../state/run";
import { OrdersButton } from "../train/facts";
import type { PointsState } from "../types";
import { isInTrouble } from "./PointsMarks";
import { showPoints } from "./viewport";

export function PointsTable() {
  const [all, chosen] = [layout.value?.points ?? [], pointsSlug.value];
  return (
    <Panel title={t("Points")} area="points" aside={chosen && <OrdersButton target={chosen} />}>
      {all.length === 0 ? (
        <p class="note">{t("This line has no points.")}</p>
      ) : (
        <div class="scrolls">
          <table class="points-table">
            <Headings of={["PM", t("Commanded"), t("Detected"), t("Holder"), t("Queue")]} />
            <tbody>
              {all.map(({ slug }) => (
                <Row key={slug} slug={slug} state={frame.value?.points?.[slug]} isChosen={slug === chosen} />
              ))}
            </tbody>
          </table>
        </div>
      )}
    </Panel>
  );
}

function Row({ slug, state, isChosen }: { slug: string; state: PointsState | undefined; isChosen: boolean }) {
  const detected = state && (state.detected ? words(state.detected) : state.throwing ? t("moving") : t("none"));
  return (
    <tr data-points={slug}>
      <th scope="row">
        <button type="button" aria-pressed={isChosen} onClick={() => showPoints(slug)}>
          {slug}
        </button>
      </th>
      <td>{state && words(state.commanded)}</td>
      <td>{isInTrouble(state) ? <mark>▲ {state?.oc_down ? t("OC down") : detected}</mark> : detected}</td>
      <td class={state?.holder ? "held" : ""} title={state?.key ? t("key {key}", { key: state.key }) : undefined}>
        {state?.holder ?? "–"}
      </td>
      <td title={state?.queue.join(", ")}>{state?.queue.join(", ") || "–"}</td>
    </tr>
  );
}
