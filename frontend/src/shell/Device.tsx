import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { t } from "../language";
import { chosen, isWall } from "../state/route";
import { faults, isShadow } from "../state/run";

/** The device whose menu is open, such as `hapjeong-inner/M2`. */
export const menuTarget = signal<string | null>(null);

export function openMenu(target: string): void {
  if (!isWall.value) menuTarget.value = target;
}

interface Props {
  target: string;
  label: string;
  /** Where to draw the mark of an injected fault. */
  mark?: [number, number];
  /** One of a long row. The keyboard reaches these through their owner's menu, and not by 80 tab stops. */
  oneOfMany?: boolean;
  /** Instead of opening the menu. */
  onPress?: (target: string) => void;
  children: ComponentChildren;
}

/** A part of a drawing that opens its menu of faults and orders. */
export function Device({ target, label, mark, oneOfMany, onPress, children }: Props) {
  const faulty = faults.value.some((fault) => fault.target === target);
  const press = (event: Event) => {
    event.preventDefault();
    event.stopPropagation();
    if (!isWall.value) (onPress ?? openMenu)(target);
  };
  if (isShadow.value) {
    return (
      <g class={`device inert ${chosen("device") === target ? "pointed" : ""}`} data-target={target}>
        <title>{label}</title>
        {children}
      </g>
    );
  }
  return (
    // biome-ignore lint/a11y/useSemanticElements: SVG has no button element
    <g
      class={`device ${chosen("device") === target ? "pointed" : ""}`}
      role="button"
      tabindex={oneOfMany || isWall.value ? -1 : 0}
      data-target={target}
      onClick={press}
      onKeyDown={(event) => (event.key === "Enter" || event.key === " ") && press(event)}
    >
      <title>{faulty ? t("{device} (fault injected)", { device: label }) : label}</title>
      {children}
      {faulty && mark && <FaultMark x={mark[0]} y={mark[1]} />}
    </g>
  );
}

export function FaultMark({ x, y }: { x: number; y: number }) {
  return (
    <g class="fault-mark" transform={`translate(${x} ${y})`}>
      <path d="M0-11 11 0 0 11-11 0Z" />
      <path d="M2-6.5-4 1h3.5l-1.5 5.5 6-7.5h-3.5Z" />
    </g>
  );
}
