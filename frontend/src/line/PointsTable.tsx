import { Panel } from "../shell/Panel";
import { pointsSlug } from "../state/focus";
import { frame, layout } from "../state/run";
import { OrdersButton } from "../train/facts";
import type { PointsState } from "../types";
import { isInTrouble } from "./PointsMarks";
import { showPoints } from "./viewport";

export function PointsTable() {
  const [all, chosen] = [layout.value?.points ?? [], pointsSlug.value];
  return (
    <Panel title="Points" area="points" aside={chosen && <OrdersButton target={chosen} />}>
      {all.length === 0 ? (
        <p class="note">This line has no points.</p>
      ) : (
        <div class="scrolls">
          <table class="points-table">
            <thead>
              <tr>
                {["PM", "Commanded", "Detected", "Holder", "Queue"].map((heading) => (
                  <th key={heading}>{heading}</th>
                ))}
              </tr>
            </thead>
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
  const detected = state && (state.detected ?? (state.throwing ? "moving" : "none"));
  return (
    <tr data-points={slug}>
      <th scope="row">
        <button type="button" aria-pressed={isChosen} onClick={() => showPoints(slug)}>
          {slug}
        </button>
      </th>
      <td>{state?.commanded}</td>
      <td>{isInTrouble(state) ? <mark>▲ {state?.oc_down ? "OC down" : detected}</mark> : detected}</td>
      <td class={state?.holder ? "held" : ""} title={state?.key ? `Key ${state.key}` : undefined}>
        {state?.holder ?? "–"}
      </td>
      <td title={state?.queue.join(", ")}>{state?.queue.join(", ") || "–"}</td>
    </tr>
  );
}
