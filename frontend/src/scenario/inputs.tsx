import type { ComponentChildren } from "preact";
import { t } from "../language";
import { type Option, Options } from "../shell/fields";
import { errors, rowsAt, setAt, type Tree, valueAt } from "./draft";

interface Props {
  path: string;
  label: string;
  options?: Option[];
  /** What holds if it is left empty. A list without this must have a choice. */
  empty?: string;
  /** What a list shows until another is chosen, since it is the default. */
  preset?: string;
  /** The id of a datalist. */
  suggestions?: string;
  wide?: boolean;
  onSet?: (value: string) => void;
}

export function Entry({ path, label, options, empty, preset, suggestions, wide, onSet }: Props) {
  const given = valueAt(path) ?? preset ?? "";
  const value = Array.isArray(given) ? given.join(", ") : typeof given === "object" ? "" : String(given);
  const shared = {
    id: path,
    value,
    "aria-invalid": path in errors.value,
    "aria-describedby": path in errors.value ? `${path}-error` : undefined,
    onInput: ({ currentTarget }: { currentTarget: HTMLInputElement | HTMLSelectElement }) =>
      (onSet ?? ((next) => setAt(path, next)))(currentTarget.value),
  };
  // What was chosen for another line stays in sight, for the server to refuse.
  const stray: Option[] = value && !options?.some(([known]) => known === value) ? [[value, value]] : [];
  const blank: Option[] = empty !== undefined || !value ? [["", empty ?? t("Choose…")]] : [];
  return (
    <div class={`entry ${wide ? "wide-entry" : ""}`}>
      <label for={path}>{label}</label>
      {options ? (
        <select {...shared}>
          <Options of={[...blank, ...options, ...stray]} />
        </select>
      ) : (
        <input {...shared} placeholder={empty} list={suggestions} autocomplete="off" />
      )}
      <Errors path={path} />
    </div>
  );
}

export function Errors({ path }: { path: string }) {
  return (
    <p class="errors" id={`${path}-error`} data-path={path}>
      {errors.value[path]?.map((message) => (
        <span key={message}>▲ {message}</span>
      ))}
    </p>
  );
}

export function Section({ title, note, children }: { title: string; note?: string; children: ComponentChildren }) {
  return (
    <section class="panel form-part" aria-label={title}>
      <header>
        <h2>{title}</h2>
        <span>{note}</span>
      </header>
      <div class="panel-body">{children}</div>
    </section>
  );
}

interface List {
  path: string;
  /** Of one row. */
  name: string;
  fresh: () => Tree;
  children: (path: string, row: Tree) => ComponentChildren;
}

export function Rows({ path, name, fresh, children }: List) {
  const rows = rowsAt(path);
  return (
    <>
      {rows.map((row, index) => (
        <fieldset key={index} class="entries row-of-entries" aria-label={`${name} ${index + 1}`}>
          {children(`${path}[${index}]`, row)}
          <button type="button" onClick={() => setAt(path, rows.toSpliced(index, 1))}>
            {t("Remove")}
          </button>
          <Errors path={`${path}[${index}]`} />
        </fieldset>
      ))}
      <Errors path={path} />
      <button type="button" onClick={() => setAt(path, [...rows, fresh()])}>
        + {name}
      </button>
    </>
  );
}
