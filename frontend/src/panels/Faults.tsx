import { say, t } from "../language";
import { FaultMark } from "../shell/Device";
import { fieldsInWords } from "../shell/fields";
import { Panel } from "../shell/Panel";
import { act } from "../state/orders";
import { faults, mayAct } from "../state/run";
import { catalogue } from "../state/session";
import type { ActiveFault } from "../types";

export function Faults() {
  return (
    <Panel
      title={t("Injected faults")}
      area="faults"
      aside={faults.value.length === 0 && <span>{mayAct.value ? t("None. Click any device.") : t("None")}</span>}
    >
      {faults.value.length > 0 && (
        <ul class="event-list" tabindex={0} aria-label={t("Faults in force")}>
          {faults.value.map((active) => (
            <FaultRow key={active.fault + active.target} active={active} />
          ))}
        </ul>
      )}
    </Panel>
  );
}

function FaultRow({ active: { fault, target, value } }: { active: ActiveFault }) {
  const entry = catalogue.value.faults[fault];
  return (
    <li class="fault">
      <svg viewBox="-12 -12 24 24" aria-hidden="true">
        <FaultMark x={0} y={0} />
      </svg>
      <p>
        <b>{target}</b> {say(entry?.label ?? fault)}
        {entry?.parameter && ` (${fieldsInWords({ [entry.parameter]: value })})`}
      </p>
      {mayAct.value && (
        <button type="button" onClick={() => act({ do: "clear", fault, target })}>
          {t("Clear")}
        </button>
      )}
    </li>
  );
}
