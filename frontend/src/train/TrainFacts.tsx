import { t } from "../language";
import { Facts, Panel } from "../shell/Panel";
import { frame } from "../state/run";
import { OrdersButton, runningFacts, TrainChoice } from "./facts";

export function TrainFacts({ id }: { id: string | undefined }) {
  const train = frame.value?.trains?.[id ?? ""];
  const choices = id && (
    <div class="choices">
      <TrainChoice id={id} />
      <OrdersButton target={id} />
    </div>
  );
  return (
    <Panel title={t("Train")} area="train" aside={choices}>
      {train ? (
        <Facts rows={runningFacts(train)} />
      ) : (
        <p class="note">{id ? t("{name} is not on the line.", { name: id }) : t("No train is on the line.")}</p>
      )}
    </Panel>
  );
}
