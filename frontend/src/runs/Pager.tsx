import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { t } from "../language";
import { choose, chosen } from "../state/route";

export const PAGE_SIZE = 50;

export const offset = () => Math.min(1e9, Math.max(0, Number.parseInt(chosen("offset") ?? "", 10) || 0));

/** A filter's new value, which goes back to the first page. */
export const filterBy = (name: string) => (value: string | null) => choose({ [name]: value, offset: null });

export function Pager({ count = 0 }: { count?: number }) {
  const first = offset();
  const turn = (label: string, to: number) => (
    <button type="button" disabled={to < 0 || to >= count} onClick={() => choose({ offset: String(to) })}>
      {label}
    </button>
  );
  return (
    <div class="pager">
      <span role="status">
        {count > 0 &&
          t("{first} to {last} of {count}", { first: first + 1, last: Math.min(count, first + PAGE_SIZE), count })}
      </span>
      <div class="segments">
        {turn(t("Newer"), first ? Math.max(0, first - PAGE_SIZE) : -1)}
        {turn(t("Older"), first + PAGE_SIZE)}
      </div>
    </div>
  );
}

/** Grows every few seconds, so that a list is fetched again. */
export function useRefresh(everyMs = 3000): number {
  const turns = useSignal(0);
  useEffect(() => {
    const timer = setInterval(() => turns.value++, everyMs);
    return () => clearInterval(timer);
  }, [turns, everyMs]);
  return turns.value;
}
