import { distance, words } from "../format";
import { t } from "../language";
import { Facts, Panel } from "../shell/Panel";
import { frame } from "../state/run";

/** What the real platform reports, beside what the twin makes of it. */
export function FieldPanel() {
  const field = frame.value?.field;
  const state = field && frame.value?.platforms?.[field.platform];
  if (!field?.time || !state) {
    return (
      <Panel title={t("Real platform")} area="train">
        <p class="note">{t("No row has come yet.")}</p>
      </Panel>
    );
  }
  const train = frame.value?.trains?.[state.train ?? ""];
  const isOpen = train && train.doors.left.open_percent.length + train.doors.right.open_percent.length > 0;
  return (
    <Panel
      title={field.is_simulated ? t("Simulated log") : t("Real platform")}
      area="train"
      aside={field.is_silent && <mark>▲ {t("Feed silent")}</mark>}
    >
      <Facts
        rows={[
          [t("Last row"), field.time.replace("T", " ")],
          [t("Our TCU"), state.verdict ? words(state.verdict) : "–"],
          [t("Real TCU"), state.real_verdict ? words(state.real_verdict) : "–"],
          [t("From the mark"), state.distance_mm === null ? "–" : distance(state.distance_mm)],
          [t("Train doors"), train ? (isOpen ? t("Open") : t("Closed")) : "–"],
          [t("PSDs"), state.psds.open_percent.length ? t("Open") : t("Closed")],
        ]}
      />
    </Panel>
  );
}
