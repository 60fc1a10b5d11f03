import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { t } from "../language";

interface Props {
  title: string;
  onClose: () => void;
  class?: string;
  children: ComponentChildren;
}

export function Dialog({ title, onClose, class: kind = "", children }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    dialog.current?.showModal();
    // A dialog that is taken away, and not closed, would leave the keyboard at the top of the page.
    return () => queueMicrotask(() => document.querySelector("dialog[open]") ?? opener?.focus());
  }, []);
  const close = () => dialog.current?.close();
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: a click on the backdrop does what Escape already does
    <dialog
      ref={dialog}
      class={kind}
      aria-label={title}
      onClose={onClose}
      onClick={(e) => e.target === dialog.current && close()}
    >
      <header>
        <h2>{title}</h2>
        <button type="button" onClick={close}>
          {t("Close")}
        </button>
      </header>
      <div class="dialog-body">{children}</div>
    </dialog>
  );
}
