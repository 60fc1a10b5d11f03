import { useSignal } from "@preact/signals";
import { query } from "../api";
import { say, t } from "../language";
import { Dialog } from "../shell/Dialog";
import { Headings } from "../shell/Panel";
import { useFetched } from "../state/fetched";
import { catalogue, mayOperate } from "../state/session";
import type { StudyCase, StudyTable } from "../types";
import { replay } from "./replay";

const CASES_IN_A_PAGE = 100;
const MOST_SAMPLES_SHOWN = 6;

interface Props {
  path: string;
  table: StudyTable;
}

export function Measure({ path, table }: Props) {
  const opened = useSignal<number | null>(null);
  return (
    <section class="panel measure" aria-label={table.title}>
      <h2>{table.title}</h2>
      <table class="listing">
        <Headings of={[...table.headings, ""]} />
        <tbody>
          {table.rows.map((row, cell) => (
            <tr key={row.join()}>
              {row.map((text, column) => (
                <td key={table.headings[column]}>{text}</td>
              ))}
              <td>
                <button type="button" onClick={() => (opened.value = cell)}>
                  {t("Cases")}
                </button>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <img src={`/api/v1${path}/plot.svg?measure=${table.key}`} alt={t("A plot of the table")} />
      {opened.value !== null && (
        <Dialog title={table.title} class="cases" onClose={() => (opened.value = null)}>
          <Cases path={path} table={table} cell={opened.value} />
        </Dialog>
      )}
    </section>
  );
}

function Cases({ path, table, cell }: Props & { cell: number }) {
  const offset = useSignal(0);
  const asked = query({ cell, highest: table.key, offset: offset.value, limit: CASES_IN_A_PAGE });
  const page = useFetched<{ cases: StudyCase[]; count: number }>(`${path}/cases${asked}`);
  const titles = (kinds: string[]) => kinds.map((kind) => say(catalogue.value.alarms[kind]?.title ?? kind)).join(", ");
  const inWords = (sample: number | boolean) => (sample === true ? t("yes") : sample === false ? t("no") : sample);
  return (
    <>
      <p class="note">{t("The highest first.")}</p>
      <table class="listing">
        <Headings of={[t("Case"), t("Seed"), t("Measured"), t("Hazards"), t("Alarms"), ""]} />
        <tbody>
          {page?.cases.map((each) => (
            <tr key={each.case}>
              <td>{each.case}</td>
              <td>{each.changes.seed}</td>
              <td>{each.error ?? each.samples?.[table.key]?.slice(0, MOST_SAMPLES_SHOWN).map(inWords).join(", ")}</td>
              <td>{each.hazards.length > 0 && <mark>▲ {titles(each.hazards)}</mark>}</td>
              <td>{titles(each.alarms)}</td>
              <td>
                <button type="button" disabled={!mayOperate.value} onClick={() => replay(path, each.case)}>
                  {t("Replay")}
                </button>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {page && offset.value + CASES_IN_A_PAGE < page.count && (
        <button type="button" onClick={() => (offset.value += CASES_IN_A_PAGE)}>
          {t("Further cases")}
        </button>
      )}
    </>
  );
}
