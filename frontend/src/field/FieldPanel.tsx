import { distance, words } from "../format";
import { t } from "../language";
import { type Fact, Facts, Panel } from "../shell/Panel";
import { frame } from "../state/run";

const MOST_NAMED = 3;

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
  const unknown = state.unknown ?? [];
  const doors = (signal: string, open: unknown) =>
    unknown.includes(signal) ? t("Not known") : open ? t("Open") : t("Closed");
  const told: Fact[] = [];
  if (state.in_position != null) told.push([t("In position"), state.in_position ? "ON" : "OFF"]);
  if (state.psd_command != null) told.push([t("PSD open command"), state.psd_command ? "ON" : "OFF"]);
  if (unknown.length) {
    const more = unknown.length > MOST_NAMED ? ` +${unknown.length - MOST_NAMED}` : "";
    told.push([t("No good sample"), unknown.slice(0, MOST_NAMED).join(", ") + more]);
  }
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
          [t("Train doors"), train ? doors("train_doors_closed", isOpen) : "–"],
          [t("PSDs"), doors("psd_closed", state.psds.open_percent.length)],
          ...told,
        ]}
      />
    </Panel>
  );
}
