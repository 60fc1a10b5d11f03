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
    <Panel title="Train" area="train" aside={choices}>
      {train ? (
        <Facts rows={runningFacts(train)} />
      ) : (
        <p class="note">
          {id ?? "No train"} is {id && "not "}on the line.
        </p>
      )}
    </Panel>
  );
}
