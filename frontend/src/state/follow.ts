import { signal } from "@preact/signals";
import { useEffect, useMemo } from "preact/hooks";

type Update<T> = (list: T[]) => Promise<T[]>;

/** A list that is brought up to date now and then. It starts afresh, with a new updater, when its key changes. */
export function useFollowed<T>(key: string, everyMs: number, makeUpdate: () => Update<T>): T[] {
  const { list, update } = useMemo(() => ({ list: signal<T[]>([]), update: makeUpdate() }), [key]);
  useEffect(() => {
    let [timer, wanted] = [0, true];
    async function turn() {
      // After a failure, the next turn asks again.
      list.value = await update(list.peek()).catch(() => list.peek());
      if (wanted) timer = setTimeout(turn, everyMs);
    }
    void turn();
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [list, update, everyMs]);
  return list.value;
}
