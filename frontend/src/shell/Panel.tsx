import type { ComponentChildren } from "preact";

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
