import { say, t } from "../language";
import { Headings, Panel, Scrolls } from "../shell/Panel";
import { catalogue } from "../state/session";
import type { ShadowResult } from "../types";

/** The checks that the log did not allow, so that "no findings" is not read as more than it is. */
export function UncheckedPanel({ result }: { result: ShadowResult }) {
  const reasons = [...new Set(result.unchecked.map(({ reason }) => reason))];
  const aside = result.resolution_s && <span>{t("Resolution {seconds} s", { seconds: result.resolution_s })}</span>;
  return (
    <Panel title={t("Not fully checked")} area="unchecked" aside={aside}>
      <Scrolls label={t("Checks that the log did not allow")}>
        <table class="listing">
          <Headings of={[t("Why"), t("What could have gone unnoticed"), t("Calls")]} />
          <tbody>
            {reasons.map((reason) => {
              const alike = result.unchecked.filter((each) => each.reason === reason);
              return (
                <tr key={reason}>
                  <td>{say(reason)}</td>
                  <td>{alike.map(({ check }) => say(catalogue.value.alarms[check]?.title ?? check)).join(", ")}</td>
                  <td>{alike[0]?.calls}</td>
                </tr>
              );
            })}
          </tbody>
        </table>
        {reasons.length === 0 && <p class="note">{t("Every check was made at every call.")}</p>}
      </Scrolls>
    </Panel>
  );
}
