import type { ComponentChildren } from "preact";
import { type Size, useSize } from "./useSize";

/** A drawing that fills its panel, whatever the panel's shape. */
export function Canvas({ label, children }: { label: string; children: (size: Size) => ComponentChildren }) {
  const [box, size] = useSize<HTMLDivElement>();
  return (
    <div class="canvas" ref={box}>
      {size.width > 0 && (
        <svg class="drawing" viewBox={`0 0 ${size.width} ${size.height}`} aria-label={label}>
          {children(size)}
        </svg>
      )}
    </div>
  );
}

/** Where a pointer is across the drawing that it is over, in the drawing's units. */
export function pointerX(event: MouseEvent): number {
  const svg = (event.currentTarget as SVGElement).closest("svg");
  return new DOMPoint(event.clientX, event.clientY).matrixTransform(svg?.getScreenCTM()?.inverse()).x;
}
