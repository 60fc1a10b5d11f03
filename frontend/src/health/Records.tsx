/** What else is kept of a platform: its stops, its sensors, its repairs and its logs. */

import { useSignal } from "@preact/signals";
import { post, remove } from "../api";
import { dateAndTime, grouped, signed } from "../format";
import { say, t } from "../language";
import { Dialog } from "../shell/Dialog";
import { filledIn, type Option, Options } from "../shell/fields";
import { Headings, Panel, Scrolls, Segments } from "../shell/Panel";
import { choose } from "../state/route";
import { catalogue, user, whyFailed } from "../state/session";
import { choicesOf, pathOf, span } from "./looks";
import type { Door, PlatformHealth } from "./types";

const TABS = { repairs: t("Repairs"), logs: t("Logs") };

interface Props {
  platform: PlatformHealth;
  door?: Door;
  onChange: () => void;
}

interface Removal {
  title: string;
  question: string;
  path: string;
}

const isEngineer = () => user.value?.role === "engineer";

export function Records({ platform, door, onChange }: Props) {
  const [tab, failure] = [useSignal<keyof typeof TABS>("repairs"), useSignal("")];
  const removal = useSignal<Removal | null>(null);
  async function send(request: Promise<unknown>): Promise<boolean> {
    [failure.value, removal.value] = ["", null];
    await request.then(onChange, (error) => (failure.value = whyFailed(error)));
    return !failure.value;
  }
  const [asked, ask] = [removal.value, (next: Removal) => (removal.value = next)];
  const aside = <Segments choices={TABS} chosen={tab.value} onChoose={(key) => (tab.value = key)} />;
  return (
    <>
      <Panel title={t("Stops and sensors, last 30 days")} area="stops">
        <Stops platform={platform} />
      </Panel>
      <Panel title={TABS[tab.value]} area="records" aside={aside}>
        <Scrolls label={TABS[tab.value]}>
          {tab.value === "repairs" && <RepairForm platform={platform} door={door} send={send} />}
          <p class="errors" role="alert">
            {failure.value}
          </p>
          {tab.value === "repairs" ? <Repairs platform={platform} ask={ask} /> : <Logs platform={platform} ask={ask} />}
        </Scrolls>
      </Panel>
      {asked && (
        <Dialog title={asked.title} class="health-removal" onClose={() => (removal.value = null)}>
          <p>{asked.question}</p>
          <button type="button" class="primary" onClick={() => send(remove(asked.path))}>
            {t("Remove")}
          </button>
        </Dialog>
      )}
    </>
  );
}

function Stops({ platform: { stops, disagreements } }: { platform: PlatformHealth }) {
  return (
    <Scrolls label={t("Stops and sensors, last 30 days")}>
      <table class="listing compact">
        <Headings of={[t("Car type"), t("Calls"), t("Mean stop error"), t("Scatter")]} />
        <tbody>
          {stops.map(({ car_type, calls, mean_mm, sd_mm }) => (
            <tr key={car_type}>
              <td>{car_type ?? "–"}</td>
              <td>{grouped(calls)}</td>
              <td>{signed(mean_mm)} mm</td>
              <td>{sd_mm === null ? "–" : `${grouped(sd_mm)} mm`}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {stops.length === 0 && <p class="note">{t("The logs give no stop error.")}</p>}
      <table class="listing compact">
        <Headings of={[t("Sensor disagreement"), t("Count"), t("Last day")]} />
        <tbody>
          {disagreements.map(({ kind, sensor, count, last_day }) => (
            <tr key={`${kind} ${sensor}`}>
              <td>
                {sensor && `${sensor}: `}
                {say(catalogue.value.alarms[kind]?.title ?? kind)}
              </td>
              <td>{grouped(count)}</td>
              <td class="tight">{last_day}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {disagreements.length === 0 && <p class="note">{t("None was found.")}</p>}
    </Scrolls>
  );
}

function RepairForm({
  platform,
  door,
  send,
}: Omit<Props, "onChange"> & { send: (sent: Promise<unknown>) => Promise<boolean> }) {
  const isBusy = useSignal(false);
  if (!isEngineer()) return <p class="note">{t("An engineer notes a repair, which starts a new baseline.")}</p>;
  const doors = platform.doors.toSorted((a, b) => a.door - b.door).map((each): Option => [`${each.door}`, each.name]);
  async function submit(event: SubmitEvent) {
    const [form, body] = [event.currentTarget as HTMLFormElement, filledIn(event)];
    // So that it stays on the screen, though it is no longer the worst.
    choose({ ...choicesOf(platform), door: String(body.door ?? "all") });
    isBusy.value = true;
    if (await send(post(pathOf(platform, "/repairs"), body)))
      (form.elements.namedItem("note") as HTMLInputElement).value = "";
    isBusy.value = false;
  }
  return (
    <form class="repair-form" onSubmit={submit}>
      <ChosenDoor key={`${pathOf(platform)} ${door?.door}`} doors={doors} initial={`${door?.door ?? ""}`} />
      <input name="day" type="date" aria-label={t("Day of the repair")} required defaultValue={today()} />
      <input name="note" aria-label={t("What was done")} placeholder={t("What was done")} maxLength={500} />
      <button type="submit" disabled={isBusy.value} title={t("A new baseline begins on the day after.")}>
        {t("Note a repair")}
      </button>
    </form>
  );
}

const today = () => dateAndTime(new Date().toISOString()).slice(0, 10);

function ChosenDoor({ doors, initial }: { doors: Option[]; initial: string }) {
  const value = useSignal(initial);
  return (
    <select
      name="door"
      aria-label={t("Door")}
      value={value.value}
      onChange={(e) => (value.value = e.currentTarget.value)}
    >
      <Options of={[["", t("all doors")], ...doors]} />
    </select>
  );
}

interface ListProps {
  platform: PlatformHealth;
  ask: (removal: Removal) => void;
}

function Repairs({ platform, ask }: ListProps) {
  const question = t("The baseline before it will hold again.");
  return (
    <table class="listing compact">
      <tbody>
        {platform.repairs.toReversed().map(({ id, name, day, note, by }) => (
          <tr key={id}>
            <td class="tight">{day}</td>
            <td class="tight">{name ?? t("all doors")}</td>
            <td>
              {note} <small>{by}</small>
            </td>
            <RemoveCell onClick={() => ask({ title: `${t("Repair")}: ${day}`, question, path: `/repairs/${id}` })} />
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Logs({ platform, ask }: ListProps) {
  const question = t("Its calls will be taken out of this platform's figures. Uploading it again brings them back.");
  return (
    <table class="listing compact">
      <tbody>
        {platform.logs.map((log) => (
          <tr key={log.id}>
            <td>
              {log.name}
              <small>
                {span(log)} {!log.has_dates && t("(its rows have no date)")}
              </small>
            </td>
            <td class="tight">
              {t("{n} calls", { n: grouped(log.calls) })}
              {log.repeated_calls > 0 && <small>{t("{n} in another log", { n: grouped(log.repeated_calls) })}</small>}
            </td>
            <RemoveCell onClick={() => ask({ title: log.name, question, path: `/health-logs/${log.id}` })} />
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function RemoveCell({ onClick }: { onClick: () => void }) {
  return (
    <td class="tight">
      {isEngineer() && (
        <button type="button" onClick={onClick}>
          {t("Remove")}
        </button>
      )}
    </td>
  );
}
