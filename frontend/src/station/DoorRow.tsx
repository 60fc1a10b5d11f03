import { t } from "../language";
import { Device } from "../shell/Device";
import type { Doors } from "../types";

interface Props {
  doors: { number: number; x: number; width: number }[];
  state: Doors | undefined;
  y: number;
  /** Which way is clear of the row, for marks: 1 is down. */
  outward: number;
  /** A door's target and label are these, followed by its number. */
  target: string;
  label: string;
}

const THICKNESS = 7;
const TROUBLES = { isolated: t("isolated"), blocked: t("blocked"), unknown: t("not known") };

/** Sliding doors seen from above: two leaves that part. */
export function DoorRow({ doors, state, y, outward, target, label }: Props) {
  return (
    <>
      {doors.map(({ number, x, width }, index) => {
        const open = (state?.open_percent[index] ?? 0) / 100;
        const trouble = (["isolated", "blocked", "unknown"] as const).find((each) => state?.[each]?.includes(number));
        const leaf = (width / 2) * (1 - open);
        const [top, markY] = [y - THICKNESS / 2, y + outward * 13];
        return (
          <Device
            key={number}
            target={target + number}
            label={`${label} ${number}: ${trouble ? TROUBLES[trouble] : open ? t("open") : t("closed")}`}
            mark={[trouble ? x + 16 : x, markY]}
            oneOfMany
          >
            <rect class="hit" x={x - 11} y={y - 7} width={22} height={14} />
            {open > 0 && <rect class="doorway" x={x - width / 2 + leaf} y={y - 5} width={width * open} height={10} />}
            <path
              class={`leaf ${trouble ?? ""}`}
              d={`M${x - width / 2} ${top}h${leaf}v${THICKNESS}h${-leaf}zM${x + width / 2} ${top}h${-leaf}v${THICKNESS}h${leaf}z`}
            />
            {trouble === "isolated" && <path class="isolated-mark" d={`M${x - 5} ${markY - 5}l10 10m0-10l-10 10`} />}
            {trouble === "blocked" && <path class="alarm-mark" d={`M${x} ${markY - 8}l8 14h-16z`} />}
            {trouble === "unknown" && (
              <text class="tiny middle" x={x} y={y + 5}>
                ?
              </text>
            )}
          </Device>
        );
      })}
    </>
  );
}
