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

export function Facts({ rows }: { rows: [string, ComponentChildren][] }) {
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
