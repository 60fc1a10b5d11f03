import { t } from "../language";
import { Device } from "../shell/Device";
import { layout } from "../state/run";
import type { Doors, ManualTrain } from "../types";
import { type Contact, ROW, Rung } from "./Rung";

const INPUTS = { left: 8, right: 300 };
const LOGIC = { left: 350, right: 932 };
const [TOP, BOTTOM] = [34, 284];

export function LampCircuit({ id, state }: { id: string | undefined; state: ManualTrain | undefined }) {
  const improved = layout.value?.door_lamp_circuit === "improved";
  const up = (name: string) => state?.relays[name] ?? false;
  const relay = (name: string): Contact => ({ name, closed: up(name), target: id && `${id}/${name}` });
  const bridges = [
    [{ name: "DIRM", closed: up("DIRM"), target: id }],
    [{ name: t("No platform"), closed: state?.platform === null }],
  ];
  const doors = [[[relay("DOR1")]], [[relay("DOR2")]]];
  const shut = (side: Doors | undefined) => side?.open_percent.length === 0;
  const inputs: [string, Contact][] = [
    ["DOR1", { name: t("Left doors shut"), closed: shut(state?.doors.left) }],
    ["DOR2", { name: t("Right doors shut"), closed: shut(state?.doors.right) }],
    ["K2", { name: t("Radio: PSDs shut"), closed: state?.psds_closed === true }],
    ["K2T", { name: t("Radio: PSD open"), closed: state?.psds_closed === false }],
  ];
  const lit = state?.lamp_lit ?? false;
  const lamp = (
    <>
      <circle class={`lamp ${lit ? "lit" : ""}`} r={16} />
      <path class="wire" d="M-11-11l22 22m0-22l-22 22" />
      <text class="small middle" y={36}>
        {t("Door lamp")}
      </text>
      <text class="strong middle" y={56} data-door-lamp>
        {state ? (lit ? t("lit") : t("dark")) : t("no train")}
      </text>
    </>
  );
  return (
    <svg class={`drawing ${state ? "" : "idle"}`} viewBox="0 0 940 290" aria-label={t("Door lamp circuit")}>
      {[INPUTS, LOGIC].map(({ left, right }) => (
        <path key={left} class="bus" d={`M${left} 12V${BOTTOM}M${right} 12V${BOTTOM}`} />
      ))}
      {inputs
        .filter(([name]) => improved || name !== "K2T")
        .map(([name, contact], row) => (
          <Rung
            key={name}
            groups={[[[contact]]]}
            left={INPUTS.left}
            right={INPUTS.right}
            y={TOP + 8 + row * 68}
            cell={140}
          >
            <Coil contact={relay(name)} />
          </Rung>
        ))}
      {improved && (
        <Rung groups={[...doors, [[relay("DIR")], [relay("K2"), relay("K2T")], ...bridges]]} {...LOGIC} y={TOP}>
          <Coil contact={relay("DIR")} />
        </Rung>
      )}
      <Rung
        groups={[...(improved ? [[[relay("DIR")]]] : doors), [[relay("K2")], ...bridges]]}
        {...LOGIC}
        y={improved ? TOP + 4.3 * ROW : 110}
      >
        {id ? (
          <Device target={id} label={t("Door lamp")}>
            {lamp}
          </Device>
        ) : (
          lamp
        )}
      </Rung>
    </svg>
  );
}

function Coil({ contact: { name, closed: up, target } }: { contact: Contact }) {
  const shape = (
    <>
      <rect class={`chip ${up ? "on" : ""}`} x={-42} y={-14} width={84} height={28} rx={3} />
      <text class={`chip-text middle ${up ? "on" : ""}`} y={5} data-relay={name}>
        {name} {up ? "↑" : "↓"}
      </text>
    </>
  );
  if (!target) return shape;
  return (
    <Device
      target={target}
      label={`${t("Relay {name}", { name })}: ${up ? t("picked up") : t("dropped")}`}
      mark={[38, -16]}
    >
      {shape}
    </Device>
  );
}
