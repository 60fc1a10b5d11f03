import { grouped } from "../format";
import { t } from "../language";
import { Panel } from "../shell/Panel";
import { layout } from "../state/run";
import type { TrainState } from "../types";
import { carLoads, classOf } from "./load";

export function CarLoads({ train }: { train: TrainState | undefined }) {
  const car = layout.value?.car_types[train?.car_type ?? ""];
  const scale = car && <span>{t("100% is {n} people in a car", { n: car.people_per_car })}</span>;
  return (
    <Panel title={t("Load by car")} area="cars" aside={scale}>
      <ol class="car-loads">
        {train &&
          car &&
          carLoads(train, car).map((load, index) => (
            <li key={index} class={classOf(load)} data-car={index + 1}>
              <span>{t("Car {n}", { n: index + 1 })}</span>
              <b>{`${load.isFull ? "▲ " : ""}${load.percent}%`}</b>
              <span>{t("{n} people", { n: grouped(load.people) })}</span>
            </li>
          ))}
      </ol>
    </Panel>
  );
}
