import { useMemo } from "preact/hooks";
import { words } from "../format";
import { t } from "../language";
import { Device } from "../shell/Device";
import { frame } from "../state/run";
import type { BoardFace, PlatformLayout } from "../types";
import { litDots, widthInDots } from "./ledFont";

const KOREAN = { entry: "진입", short: "미달", good: "양호", over: "초과", unknown: "불명" };
const [COLUMNS, ROWS, DOT] = [108, 24, 4];
const BEZEL = 8;
const WIDTH = COLUMNS * DOT + 2 * BEZEL;

export function Boards({ platform, driversOnly }: { platform: PlatformLayout; driversOnly?: boolean }) {
  const state = frame.value?.platforms?.[platform.slug];
  return (
    <svg class="drawing" viewBox={`0 0 ${WIDTH} ${driversOnly ? 140 : 290}`} aria-label={t("Display boards")}>
      <pattern id="unlit" width={1} height={1} patternUnits="userSpaceOnUse">
        <circle class="led-unlit" cx={0.5} cy={0.5} r={0.38} />
      </pattern>
      <Board target={`${platform.slug}/driver-board`} label={t("Driver's board")} face={state?.driver_board} top={0} />
      {!driversOnly && (
        <Board
          target={`${platform.slug}/conductor-board`}
          label={t("Conductor's board")}
          face={state?.conductor_board}
          top={146}
        />
      )}
    </svg>
  );
}

function Board({
  target,
  label,
  face,
  top,
}: {
  target: string;
  label: string;
  face: BoardFace | undefined;
  top: number;
}) {
  const [verdict, text] = [face?.verdict ?? null, face?.text ?? ""];
  const dots = useMemo(
    () => litDots(verdict ? KOREAN[verdict] : "", 4, 3) + litDots(text, COLUMNS - 2 - widthInDots(text), 3),
    [verdict, text],
  );
  return (
    <g transform={`translate(0 ${top})`}>
      <Device target={target} label={label} mark={[WIDTH / 2, 12]}>
        <text class="muted" y={17}>
          {label}
        </text>
        <text class="strong end" x={WIDTH} y={17} data-board={target.split("/")[1]} data-colour={face?.colour}>
          {verdict ? `${words(verdict)} ${text}`.trim() : t("blank")}
        </text>
        <rect class="bezel" y={26} width={WIDTH} height={ROWS * DOT + 2 * BEZEL} rx={6} />
        <g transform={`translate(${BEZEL} ${26 + BEZEL}) scale(${DOT})`}>
          <rect width={COLUMNS} height={ROWS} fill="url(#unlit)" />
          <path class={`led ${face?.colour}`} d={dots} />
        </g>
      </Device>
    </g>
  );
}
