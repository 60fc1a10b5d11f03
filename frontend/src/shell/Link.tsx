import type { ComponentChildren } from "preact";
import { go } from "../state/route";

interface Props {
  to: string;
  class?: string;
  title?: string;
  current?: boolean;
  children: ComponentChildren;
}

/** Leads to another view without loading the page again, and can still be opened in another window. */
export function Link({ to, current, children, ...looks }: Props) {
  function follow(event: MouseEvent) {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    go(to);
  }
  return (
    <a href={to} aria-current={current ? "page" : undefined} onClick={follow} {...looks}>
      {children}
    </a>
  );
}
