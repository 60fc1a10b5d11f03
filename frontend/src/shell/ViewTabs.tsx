import { nearTrain, VIEW_NAMES, view } from "../state/focus";
import { choose } from "../state/route";
import type { View } from "../types";
import { Segments } from "./Panel";

export function ViewTabs() {
  function open(next: View) {
    const train = view.value === "station" ? nearTrain.value?.id : undefined;
    choose({ view: next, ...(train && { train }) });
  }
  return (
    <nav aria-label="Views">
      <Segments choices={VIEW_NAMES} chosen={view.value} onChoose={open} />
    </nav>
  );
}
