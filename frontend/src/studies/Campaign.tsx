import { clock, grouped } from "../format";
import { ofScenario, say, t } from "../language";
import { actionInWords, OverrideTag } from "../shell/fields";
import { Headings } from "../shell/Panel";
import { catalogue, mayOperate } from "../state/session";
import type { CampaignResult, Finding, StudyTable } from "../types";
import { replay } from "./replay";

interface Props {
  path: string;
  result: CampaignResult;
}

export function Campaign({ path, result, tables }: Props & { tables: StudyTable[] }) {
  const { findings, unexplained, explained } = result;
  // The server has put each finding's title and message into this screen's language.
  const worded = findings.length ? tables[0]?.rows : undefined;
  return (
    <>
      <section class="panel campaign" aria-label={t("Unexplained")}>
        <h2>{t("Unexplained")}</h2>
        {findings.length === 0 ? (
          <p>{t("None. In the cases that ran, every train finished, and no hazard lacks an explanation.")}</p>
        ) : (
          <table class="listing">
            <Headings of={[t("Finding"), t("What happened"), t("Fewest actions"), t("Scenario"), t("Case"), ""]} />
            <tbody>
              {findings.map((finding, row) => (
                <FindingRow key={finding.case} path={path} finding={finding} words={worded?.[row] ?? []} />
              ))}
            </tbody>
          </table>
        )}
        {unexplained > findings.length && (
          <p class="note">{t("{n} longer ones are left out.", { n: grouped(unexplained - findings.length) })}</p>
        )}
      </section>
      {explained.length > 0 && <Explained path={path} result={result} />}
    </>
  );
}

function FindingRow({ path, finding, words }: { path: string; finding: Finding; words: string[] }) {
  const [title, message] = words;
  return (
    <tr data-finding={finding.kind}>
      <td class="finding">{title}</td>
      <td>{message}</td>
      <td>
        <ol>
          {finding.actions.map((action, index) => (
            <li key={index}>
              <time>{clock(Number(action.at_s), 2)}</time> {actionInWords(action)}
            </li>
          ))}
        </ol>
        {finding.actions.length === 0 && t("None")}
      </td>
      <td>{ofScenario(finding.scenario)}</td>
      <CaseCells path={path} number={finding.case} from_s={Number(finding.actions[0]?.at_s ?? 0)} />
    </tr>
  );
}

function Explained({ path, result }: Props) {
  const title = t("Hazards that an override or a stated limit explains");
  return (
    <section class="panel campaign" aria-label={title}>
      <h2>{title}</h2>
      <table class="listing">
        <Headings of={[t("Reason"), t("Cases with it"), t("First case"), ""]} />
        <tbody>
          {result.explained.map(({ reason, cases, case: first }) => {
            const override = catalogue.value.actions[reason];
            return (
              <tr key={reason}>
                <td>
                  {say(override?.label ?? reason)} {override && <OverrideTag />}
                </td>
                <td>{grouped(cases)}</td>
                <CaseCells path={path} number={first} from_s={0} />
              </tr>
            );
          })}
        </tbody>
      </table>
    </section>
  );
}

function CaseCells({ path, number, from_s }: { path: string; number: number; from_s: number }) {
  return (
    <>
      <td>{number}</td>
      <td class="tight">
        <button
          type="button"
          aria-label={`${t("Replay")}: ${t("Case")} ${number}`}
          disabled={!mayOperate.value}
          onClick={() => replay(path, number, from_s)}
        >
          {t("Replay")}
        </button>
      </td>
    </>
  );
}
