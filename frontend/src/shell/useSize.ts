import { useLayoutEffect, useRef, useState } from "preact/hooks";

const UNITS_PER_REM = 16;

export interface Size {
  width: number;
  height: number;
  /** Screen pixels to a unit. */
  scale: number;
}

/** An element's size in sixteenths of a rem, so that a drawing grows with the page's text. */
export function useSize<Box extends Element>() {
  const box = useRef<Box>(null);
  const [size, setSize] = useState<Size>({ width: 0, height: 0, scale: 1 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      const scale = Number.parseFloat(getComputedStyle(document.documentElement).fontSize) / UNITS_PER_REM;
      if (entry) setSize({ width: entry.contentRect.width / scale, height: entry.contentRect.height / scale, scale });
    });
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, []);
  return [box, size] as const;
}
