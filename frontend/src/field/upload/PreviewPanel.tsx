/** What we make of the chosen log, and the place to put that right. */

import { say, t } from "../../language";
import { type Option, Options } from "../../shell/fields";
import { Panel } from "../../shell/Panel";
import { attempt } from "../../state/session";
import { LogWarnings } from "../LogWarnings";
import type { Draft } from "./draft";
import { NameRows } from "./NameRows";
import type { Preview } from "./pointMap";

const ROLES: Record<string, string> = {
  time: t("Time column"),
  date: t("Date column"),
  tag: t("Tag column"),
  value: t("Value column"),
  quality: t("Quality column"),
};
const ORDERS: Record<string, string> = { dmy: t("day first"), mdy: t("month first"), ymd: t("year first") };

export function PreviewPanel({ draft }: { draft: Draft }) {
  const preview = draft.preview.value;
  const tools = preview && (
    <span class="map-tools">
      {preview.remembered_map && (
        <button type="button" onClick={() => attempt(draft.forget())}>
          {t("Forget the remembered map")}
        </button>
      )}
      <button type="button" onClick={() => attempt(draft.download())}>
        {t("Download the map")}
      </button>
    </span>
  );
  return (
    <Panel title={t("Preview of {name}", { name: draft.file.value?.name ?? "" })} area="list" aside={tools}>
      {preview ? (
        <div class="log-preview" aria-busy={draft.isReading.value}>
          <div class="log-form">
            <Outcome preview={preview} />
            <Columns draft={draft} preview={preview} />
            <LogWarnings of={preview.warnings} />
          </div>
          <NameRows draft={draft} preview={preview} />
        </div>
      ) : (
        draft.isReading.value && <p class="nothing">{t("Reading the log…")}</p>
      )}
    </Panel>
  );
}

function Outcome({ preview: { lacking, problems, date_orders, rows, first_time, last_time } }: { preview: Preview }) {
  const [from = "", to = ""] = [first_time, last_time].map((time) => time?.replace("T", " "));
  const troubles = lacking.length
    ? lacking.map((need) => t("Still lacking: {need}", { need: say(need) }))
    : date_orders.length
      ? [t("Its dates can be read in more than one way. Choose their order.")]
      : problems.map(({ field, message }) => [field, say(message)].filter(Boolean).join(": "));
  return (
    <div class="log-outcome" role="status">
      {troubles.map((text) => (
        <p key={text} class="trouble">
          ▲ {text}
        </p>
      ))}
      {troubles.length === 0 && <p>✓ {t("Ready: {rows} rows, from {from} to {to}", { rows, from, to })}</p>}
    </div>
  );
}

function Columns({ draft, preview }: { draft: Draft; preview: Preview }) {
  const headings = [...new Set(preview.headings)].filter(Boolean).map((heading): Option => [heading, heading]);
  const orders = draft.dateOrders.value.map((order): Option => [order, ORDERS[order] ?? order]);
  const choice = (id: string, label: string, options: Option[], chosen: string, choose: (value: string) => void) => (
    <div class="entry" key={id}>
      <label for={id}>{label}</label>
      <select id={id} value={chosen} onChange={(event) => choose(event.currentTarget.value)}>
        <Options of={[["", "–"], ...options]} />
      </select>
    </div>
  );
  return (
    <div class="entries">
      {orders.length > 0 &&
        choice("date_order", t("Date order"), orders, draft.choices.value.date_order ?? "", (date_order) =>
          draft.choose({ date_order }),
        )}
      {Object.entries(ROLES).map(([role, label]) =>
        choice(
          `${role}_column`,
          label,
          headings,
          draft.map.value?.columns?.[role] ?? preview.columns[role] ?? "",
          (heading) => draft.setColumn(role, heading),
        ),
      )}
    </div>
  );
}
