import { t } from "../language";
import { unacknowledged } from "../state/alarms";
import { nearTrain, VIEW_NAMES, view, views } from "../state/focus";
import { addressWith } from "../state/route";
import { steady } from "../state/steady";
import { Link } from "./Link";

const trainInStation = steady(() => (view.value === "station" && nearTrain.value?.id) || null);

export function ViewTabs() {
  const waiting = unacknowledged.value;
  return (
    <nav class="tabs" aria-label={t("Views")}>
      {views.value.map((name) => (
        <Link
          key={name}
          to={addressWith({
            view: name,
            device: null,
            train: name === "station" ? undefined : (trainInStation.value ?? undefined),
          })}
          current={name === view.value}
        >
          {VIEW_NAMES[name]}
          {name === "alarms" && waiting.length > 0 && <b class={`count ${waiting[0]?.priority}`}>{waiting.length}</b>}
        </Link>
      ))}
    </nav>
  );
}
