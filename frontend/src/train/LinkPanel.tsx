/** The last frames of the door link, decoded, and how many each end has taken or dropped. */

import { clock, grouped, words } from "../format";
import { t } from "../language";
import { Panel } from "../shell/Panel";
import { layout } from "../state/run";
import type { FrameCounts, LinkFrame, Sample } from "../types";

const COUNTS: Record<keyof FrameCounts, string> = {
  accepted: t("Taken"),
  corrupt: t("Corrupt"),
  stale: t("Stale"),
  replayed: t("Replayed"),
  misaddressed: t("Not ours"),
};
// Platform, train, time, flags, doors and CRC.
const FIELDS = /^(.{4})(.{4})(.{6})(.{2})(.{2})(.{4})$/;

export function LinkPanel({ sample }: { sample: Sample | undefined }) {
  const train = sample?.train;
  if (train?.driving !== "driverless") {
    return (
      <Panel title={t("Door link")} area="link">
        <p class="note">{t("Manual stock has none. Its door lamp circuit is in the station view.")}</p>
      </Panel>
    );
  }
  const ends = { CPCS: train.frames, WPCS: sample?.platform?.frames };
  return (
    <Panel title={t("Door link")} area="link" aside={<span>{words(layout.value?.door_link ?? "")}</span>}>
      <div class="door-link">
        <Decoded way={t("To the platform")} frame={train.sent} />
        <Decoded way={t("From the platform")} frame={train.received} />
        <table>
          <thead>
            <tr>
              <td />
              {Object.values(COUNTS).map((heading) => (
                <th key={heading}>{heading}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {Object.entries(ends).map(([end, counts]) => (
              <tr key={end}>
                <th scope="row">{end}</th>
                {(Object.keys(COUNTS) as (keyof FrameCounts)[]).map((name) => (
                  <td
                    key={name}
                    class={name !== "accepted" && counts?.[name] ? "dropped" : ""}
                    data-count={`${end} ${name}`}
                  >
                    {counts ? grouped(counts[name]) : "–"}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Panel>
  );
}

function Decoded({ way, frame }: { way: string; frame: LinkFrame | null }) {
  return (
    <section aria-label={way}>
      <p>
        <span class="note">{way}</span>
        <code title={t("Platform, train, time, flags, doors, CRC")}>
          {frame ? frame.hex.toUpperCase().replace(FIELDS, "$1 $2 $3 $4 $5 $6") : t("none at present")}
        </code>
      </p>
      <p>
        <b>{frame?.flags.join(" ")}</b>
        {frame && (
          <span class="note">
            P{frame.platform} T{frame.train} {clock(frame.t_s, 2)}
          </span>
        )}
      </p>
    </section>
  );
}
