/** One rung of a relay ladder: groups in series, each of parallel branches, each of contacts in series. */

import type { ComponentChildren } from "preact";
import { t } from "../language";
import { Device } from "../shell/Device";

export interface Contact {
  name: string;
  closed: boolean;
  /** The device that a click opens, if there is one. */
  target?: string;
}

interface Props {
  groups: Contact[][][];
  left: number;
  right: number;
  y: number;
  /** The width of one contact. */
  cell?: number;
  /** Drawn at the origin: the coil or the lamp. */
  children: ComponentChildren;
}

export const ROW = 38;
const CELL = 104;
const LOAD_FROM_RAIL = 62;
const LOAD_HALF_WIDTH = 16;

const conducts = (branch: Contact[]) => branch.every((contact) => contact.closed);

export function Rung({ groups, left, right, y, cell: narrowest = CELL, children }: Props) {
  const flows = groups.every((branches) => branches.some(conducts));
  const wire = (live: boolean) => `wire ${live ? "live" : ""}`;
  const loadX = right - LOAD_FROM_RAIL;
  let x = left + 14;
  const drawn = groups.map((branches) => {
    const [from, width] = [x, narrowest * Math.max(...branches.map((branch) => branch.length))];
    x += width;
    const rows = branches.map((branch, row) => {
      const [live, rowY, cell] = [flows && conducts(branch), y + row * ROW, width / branch.length];
      const drops = `M${from} ${y}V${rowY}M${from + width} ${y}V${rowY}`;
      return (
        <g key={branch[0]?.name}>
          <path class={wire(live)} d={drops} />
          {branch.map((contact, index) => (
            <ContactShape
              key={contact.name}
              contact={contact}
              x={from + (index + 0.5) * cell}
              y={rowY}
              width={cell}
              wire={wire(live)}
            />
          ))}
        </g>
      );
    });
    // Live branches go last, so that no dead wire is drawn over one.
    return [
      ...rows.filter((_, row) => !conducts(branches[row] ?? [])),
      ...rows.filter((_, row) => conducts(branches[row] ?? [])),
    ];
  });
  return (
    <>
      {drawn}
      <path
        class={wire(flows)}
        d={`M${left} ${y}h14M${x} ${y}H${loadX - LOAD_HALF_WIDTH}M${loadX + LOAD_HALF_WIDTH} ${y}H${right}`}
      />
      <g transform={`translate(${loadX} ${y})`}>{children}</g>
    </>
  );
}

function ContactShape({
  contact,
  x,
  y,
  width,
  wire,
}: {
  contact: Contact;
  x: number;
  y: number;
  width: number;
  wire: string;
}) {
  const shape = (
    <>
      <rect class="hit" x={x - 30} y={y - 26} width={60} height={34} />
      <path
        class={wire}
        d={`M${x - width / 2} ${y}H${x - 14}l${contact.closed ? "28 0" : "25 11"}M${x + 14} ${y}H${x + width / 2}`}
      />
      <path class="terminals" d={`M${x - 14} ${y}h0M${x + 14} ${y}h0`} />
      <text class={`small middle ${contact.closed ? "" : "muted"}`} x={x} y={y - 8}>
        {contact.name}
      </text>
    </>
  );
  if (!contact.target) return shape;
  return (
    <Device target={contact.target} label={`${contact.name}: ${contact.closed ? t("closed") : t("open")}`} oneOfMany>
      {shape}
    </Device>
  );
}
