import { useRef } from "preact/hooks";

/** Picks a YAML or JSON file. */
export function FileButton({ label, onPick }: { label: string; onPick: (file: File) => unknown }) {
  const input = useRef<HTMLInputElement>(null);
  async function picked({ currentTarget: chooser }: { currentTarget: HTMLInputElement }) {
    if (chooser.files?.[0]) await onPick(chooser.files[0]);
    // So that the same file, once corrected, can be picked again.
    chooser.value = "";
  }
  return (
    <>
      <button type="button" onClick={() => input.current?.click()}>
        {label}
      </button>
      <input ref={input} type="file" accept=".yaml,.yml,.json" hidden onChange={picked} />
    </>
  );
}
