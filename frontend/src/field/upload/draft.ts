/** An upload in the making: the file, how to read it, and the server's preview of that. */

import { batch, signal } from "@preact/signals";
import { csrfToken, query, upload } from "../../api";
import { whyFailed } from "../../state/session";
import { type Entry, guessesAmong, type PointMap, type Preview, startingMap, withEntries } from "./pointMap";

interface Choices {
  line?: string;
  platform?: string;
  date_order?: string;
  time_zone?: string;
}

export class Draft {
  readonly file = signal<File | null>(null);
  readonly choices = signal<Choices>({});
  /** Null while the log is read by its own names, or by the remembered map. */
  readonly map = signal<PointMap | null>(null);
  readonly preview = signal<Preview | null>(null);
  readonly failure = signal("");
  readonly isReading = signal(false);
  /** The orders that the file's dates allow. They stay on offer once one is chosen. */
  readonly dateOrders = signal<string[]>([]);
  #changes = 0;

  /** A map is for one file and one platform, so it starts anew with either. */
  start(file: File | null, choices: Choices): void {
    batch(() => {
      [this.file.value, this.map.value, this.preview.value, this.dateOrders.value] = [file, null, null, []];
      this.choose({ ...choices, date_order: undefined });
    });
  }

  choose(choices: Choices): void {
    this.choices.value = { ...this.choices.value, ...choices };
    void this.#read();
  }

  /** `without` is the signal that the entries replace. */
  assign(entries: Entry[], without = ""): void {
    const preview = this.preview.value;
    if (!preview) return;
    const map = this.map.value ?? startingMap(preview);
    // So that a row does not show its old use until the next preview has come.
    const stale = new Set([without, ...entries.map(([, use]) => use.signal)]);
    const names = preview.names.map((each) => ({ ...each, uses: each.uses.filter((use) => !stale.has(use.signal)) }));
    this.preview.value = { ...preview, names };
    this.#setMap(withEntries(map, preview, entries, without));
  }

  setColumn(role: string, heading: string): void {
    if (!this.preview.value) return;
    const map = this.map.value ?? startingMap(this.preview.value);
    const { [role]: _, ...others } = map.columns ?? {};
    this.#setMap({ ...map, columns: heading ? { ...others, [role]: heading } : others });
  }

  /** The fields that the preview and the upload both take. */
  body(withFile = true): FormData | null {
    const [file, map, form] = [withFile && this.file.value, this.map.value, new FormData()];
    if (file) form.set("file", file);
    if (map) form.set("map", JSON.stringify(map));
    return file || map ? form : null;
  }

  async download(): Promise<void> {
    const preview = this.preview.value;
    if (!preview) return;
    const found = preview.names.flatMap(({ name, uses }) => uses.map((use): Entry => [name, use]));
    const map = withEntries(this.map.value ?? startingMap(preview), preview, found);
    const answer = await this.#send("POST", "/logs/point-map.yaml", JSON.stringify(map));
    const href = URL.createObjectURL(await answer.blob());
    Object.assign(document.createElement("a"), { href, download: `${this.choices.value.platform}.map.yaml` }).click();
    URL.revokeObjectURL(href);
  }

  async forget(): Promise<void> {
    const { line, platform } = this.choices.value;
    await this.#send("DELETE", `/lines/${line}/platforms/${platform}/point-map`);
    this.start(this.file.value, {});
  }

  async #send(method: string, path: string, body?: string): Promise<Response> {
    const headers = { "Content-Type": "application/json", "X-CSRFToken": csrfToken };
    const answer = await fetch(`/api/v1${path}`, { method, headers, body });
    if (!answer.ok) throw new Error(answer.statusText);
    return answer;
  }

  #setMap(map: PointMap): void {
    this.map.value = map;
    void this.#read();
  }

  /** One request at a time, and always for the newest choices. */
  async #read(): Promise<void> {
    this.#changes++;
    this.failure.value = "";
    if (this.isReading.value) return;
    this.isReading.value = true;
    for (let seen = 0; seen !== this.#changes && this.file.value && this.choices.value.platform; ) {
      seen = this.#changes;
      try {
        const preview = await upload<Preview>(`/logs/preview${query({ ...this.choices.value })}`, this.body());
        if (seen === this.#changes) this.#show(preview);
      } catch (error) {
        if (seen === this.#changes) this.failure.value = whyFailed(error);
      }
    }
    this.isReading.value = false;
  }

  #show(preview: Preview): void {
    const isFirst = !this.preview.value;
    this.preview.value = preview;
    if (preview.date_orders.length > 0) this.dateOrders.value = preview.date_orders;
    const guesses = isFirst && preview.lacking.length > 0 ? guessesAmong(preview.names, preview, null) : [];
    if (guesses.length > 0) this.assign(guesses);
  }
}
