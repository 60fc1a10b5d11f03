/** Chooses a platform and its log, and starts the shadow. */

import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { query, upload } from "../../api";
import { bothNames, nameOf } from "../../format";
import { t } from "../../language";
import { filledIn, type Option, Options } from "../../shell/fields";
import { useFetched } from "../../state/fetched";
import { go } from "../../state/route";
import { whyFailed } from "../../state/session";
import type { Named, Run, StationLayout } from "../../types";
import type { Draft } from "./draft";

export function UploadForm({ draft }: { draft: Draft }) {
  const [pickedLine, pickedPlatform, isBusy] = [useSignal(""), useSignal(""), useSignal(false)];
  const lines = useFetched<Named[]>("/lines") ?? [];
  const line = pickedLine.value || lines[0]?.slug;
  const stations = useFetched<{ stations: StationLayout[] }>(line ? `/lines/${line}` : null)?.stations ?? [];
  const platforms = stations.flatMap((at) =>
    at.platforms.map(({ slug }): Option => [slug, `${bothNames(at)}: ${slug}`]),
  );
  const platform = (platforms.find(([slug]) => slug === pickedPlatform.value) ?? platforms[0])?.[0];
  useEffect(() => draft.start(draft.file.value, { line, platform }), [draft, line, platform]);

  async function submit(event: SubmitEvent) {
    const { file: _, ...choices } = filledIn(event);
    const live = (event.submitter as HTMLButtonElement | null)?.value === "live";
    isBusy.value = true;
    try {
      const path = `/shadows${query({ ...choices, date_order: draft.choices.value.date_order, live })}`;
      go(`/runs/${(await upload<Run>(path, draft.body(!live))).id}`);
    } catch (error) {
      [draft.failure.value, isBusy.value] = [whyFailed(error), false];
    }
  }
  return (
    <form onSubmit={submit}>
      <p class="note">
        {t(
          "Choose a log as your historian exports it. Where its names are the site's own, say below what they are: the platform remembers that once the log is checked. The twin only listens: it commands nothing.",
        )}
      </p>
      <div class="entries">
        <div class="entry wide-entry">
          <label for="line">{t("Line")}</label>
          <select
            id="line"
            name="line"
            value={line}
            onChange={(event) => (pickedLine.value = event.currentTarget.value)}
          >
            <Options of={lines.map((each) => [each.slug, nameOf(each)])} />
          </select>
        </div>
        <div class="entry wide-entry">
          <label for="platform">{t("Platform")}</label>
          <select
            id="platform"
            name="platform"
            required
            value={platform}
            onChange={(event) => (pickedPlatform.value = event.currentTarget.value)}
          >
            <Options of={platforms} />
          </select>
        </div>
        <div class="entry wide-entry">
          <label for="file">{t("Field log (CSV or xlsx)")}</label>
          <input
            id="file"
            name="file"
            type="file"
            required
            onChange={(event) => draft.start(event.currentTarget.files?.[0] ?? null, {})}
          />
        </div>
        <div class="entry">
          <label for="time_zone">{t("Time zone")}</label>
          <input
            id="time_zone"
            name="time_zone"
            list="time_zones"
            placeholder={t("as in the log")}
            onChange={(event) => draft.choose({ time_zone: event.currentTarget.value })}
          />
          <datalist id="time_zones">
            <Options of={Intl.supportedValuesOf("timeZone").map((zone) => [zone, zone])} />
          </datalist>
        </div>
        <div class="entry silence-entry">
          <label for="silence_s">{t("Silent after a gap of (s)")}</label>
          <input id="silence_s" name="silence_s" type="number" min={15} defaultValue={900} />
        </div>
        <button type="submit" class="primary" disabled={isBusy.value}>
          {t("Check the log")}
        </button>
        <button type="submit" value="live" formnovalidate disabled={isBusy.value}>
          {t("Open a live feed")}
        </button>
        <p class="errors" role="alert">
          {draft.failure.value}
        </p>
      </div>
    </form>
  );
}
