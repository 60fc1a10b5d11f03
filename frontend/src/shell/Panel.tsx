import type { ComponentChildren } from "preact";
import { type Option, Options } from "./fields";

interface Props {
  title: string;
  /** Its place in the view's grid. */
  area: string;
  aside?: ComponentChildren;
  children: ComponentChildren;
}

export function Panel({ title, area, aside, children }: Props) {
  return (
    <section class={`panel ${area}`} style={{ gridArea: area }} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {aside}
      </header>
      <div class="panel-body">{children}</div>
    </section>
  );
}

interface Choice<Key extends string> {
  choices: Record<Key, string>;
  chosen: Key | undefined;
  onChoose: (key: Key) => unknown;
}

/** A row of buttons, one of them pressed. */
export function Segments<Key extends string>({ choices, chosen, onChoose }: Choice<Key>) {
  return (
    <div class="segments">
      {(Object.keys(choices) as Key[]).map((key) => (
        <button type="button" key={key} aria-pressed={key === chosen} onClick={() => onChoose(key)}>
          {choices[key]}
        </button>
      ))}
    </div>
  );
}

/** A list to choose from, in a panel's header or a row of filters. */
export function Chooser({
  label,
  options,
  chosen,
  onChoose,
}: {
  label: string;
  options: Option[];
  chosen: string | null | undefined;
  onChoose: (value: string | null) => unknown;
}) {
  return (
    <select aria-label={label} value={chosen ?? ""} onChange={(event) => onChoose(event.currentTarget.value || null)}>
      <Options of={options} />
    </select>
  );
}

export function Headings({ of }: { of: string[] }) {
  return (
    <thead>
      <tr>{of.map((heading) => (heading ? <th key={heading}>{heading}</th> : <td key="" />))}</tr>
    </thead>
  );
}

/** What may not fit. The keyboard can scroll it. */
export function Scrolls({ label, children }: { label: string; children: ComponentChildren }) {
  return (
    // biome-ignore lint/a11y/useSemanticElements: it is no form
    <div class="scrolls" role="group" tabindex={0} aria-label={label}>
      {children}
    </div>
  );
}

export type Fact = [name: string, value: ComponentChildren];

export function Facts({ rows }: { rows: Fact[] }) {
  return (
    <dl class="facts">
      {rows.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd data-fact={name}>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
