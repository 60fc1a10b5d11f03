import { words } from "../format";
import { ofScenario, t } from "../language";
import { Chooser, Headings, Scrolls, Segments } from "../shell/Panel";
import { choose, chosen } from "../state/route";
import { mayOperate } from "../state/session";
import type { StudyTable } from "../types";
import { replay } from "./replay";

const EFFECTS = ["hazard", "safe stop", "missed stop", "delay", "no effect"];

export function Matrix({ path, tables }: { path: string; tables: StudyTable[] }) {
  const [place, wanted] = [chosen("scenario") ?? "0", chosen("effect")];
  const table = tables[Number(place)];
  return (
    <section class="panel matrix" aria-label={t("Fault matrix")}>
      <div class="filters">
        <Segments
          choices={Object.fromEntries(tables.map((each, n) => [String(n), ofScenario(each.title)]))}
          chosen={place}
          onChoose={(scenario) => choose({ scenario })}
        />
        <Chooser
          label={t("Effect")}
          options={[["", t("Any effect")], ...EFFECTS.map((effect): [string, string] => [effect, words(effect)])]}
          chosen={wanted}
          onChoose={(effect) => choose({ effect })}
        />
        {mayOperate.value && <span class="note">{t("Click a case to replay it.")}</span>}
      </div>
      <Scrolls label={t("Faults by phase")}>
        <table class="listing">
          <Headings of={table?.headings ?? []} />
          <tbody>
            {table?.rows.map(
              (row, r) =>
                (!wanted || table.effects?.[r]?.includes(wanted)) && (
                  <tr key={row.slice(0, 2).join()}>
                    {row.map((text, c) => {
                      const number = table.cases?.[r]?.[c] ?? null;
                      return (
                        <td key={table.headings[c]} data-effect={table.effects?.[r]?.[c]}>
                          {number === null ? (
                            text
                          ) : (
                            <button type="button" disabled={!mayOperate.value} onClick={() => replay(path, number)}>
                              {text}
                            </button>
                          )}
                        </td>
                      );
                    })}
                  </tr>
                ),
            )}
          </tbody>
        </table>
      </Scrolls>
    </section>
  );
}
