/** A chart against distance, with the balises and stop marks of a journey. */

import { useLayoutEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import { t } from "../language";
import "uplot/dist/uPlot.min.css";
import { grouped } from "../format";
import { useSize } from "../shell/useSize";
import type { Journey } from "./journey";

const LEGEND_HEIGHT = 24;

export interface Line {
  label: string;
  /** The name of a CSS variable. */
  colour: string;
  width: number;
  dash?: number[];
}

interface Props {
  journey: Journey;
  lines: Line[];
  unit: string;
  range: (least: number, most: number) => [number, number];
  at_m: number[];
  /** One for each line. The last is the train's own, and ends where it is. */
  columns: number[][];
  /** Fills between the first two lines. */
  banded?: boolean;
}

const styled = (name: string) => getComputedStyle(document.documentElement).getPropertyValue(name);

export function Plot(props: Props) {
  const [box, { width, height, scale }] = useSize<HTMLDivElement>();
  const [plot, latest] = [useRef<uPlot | null>(null), useRef(props)];
  latest.current = props;
  useLayoutEffect(() => {
    if (!box.current || !width) return;
    const size = { width: width * scale, height: (height - LEGEND_HEIGHT) * scale };
    const made = new uPlot({ ...size, ...optionsOf(() => latest.current, scale) }, [[]], box.current);
    plot.current = made;
    return () => made.destroy();
  }, [box, plot, latest, width, height, scale]);
  useLayoutEffect(() => plot.current?.setData([props.at_m, ...props.columns]));
  return <div class="canvas plot" ref={box} style={{ "--last-key": `"▲ ${t("Balise")}"` }} />;
}

function optionsOf(props: () => Props, scale: number): Omit<uPlot.Options, "width" | "height"> {
  const { lines, unit, range, banded } = props();
  const font = `${14 * scale}px ${styled("font-family")}`;
  const rules = { stroke: styled("--sunk"), width: 1 };
  const axis = { font, stroke: styled("--muted"), grid: rules, ticks: { ...rules, size: 3 }, gap: 2 };
  const last = (index: number) => props().columns[index]?.[props().journey.past.length - 1];
  return {
    padding: [10 * scale, 30 * scale, 0, 0],
    legend: { markers: { width: 1.5, dash: (_, index) => (lines[index - 1]?.dash ? "dashed" : "solid") } },
    cursor: { y: false, drag: { x: false, y: false }, points: { show: false } },
    scales: {
      x: { time: false, range: () => props().journey.range_m },
      y: { range: (_, least, most) => range(least ?? 0, most ?? 0) },
    },
    axes: [
      { ...axis, size: 22 * scale, space: 100 * scale, values: (_, ticks) => ticks.map((m) => `${grouped(m)} m`) },
      { ...axis, size: 70 * scale, space: 28 * scale, values: (_, ticks) => ticks.map((value) => `${value} ${unit}`) },
    ],
    series: [
      { label: t("At"), value: (_, at_m) => `${grouped(at_m ?? props().journey.past.at(-1)?.at_m ?? 0)} m` },
      ...lines.map(
        ({ colour, width, ...line }, index): uPlot.Series => ({
          ...line,
          width: width * scale,
          stroke: styled(colour),
          points: { show: false },
          value: (_, value, __, at) =>
            `${(at == null ? last(index) : value)?.toFixed(unit === "m" ? 2 : 1) ?? "–"} ${unit}`,
        }),
      ),
    ],
    bands: banded ? [{ series: [1, 2], fill: styled("--band") }] : [],
    hooks: { draw: [(plot) => drawLandmarks(plot, props(), scale * uPlot.pxRatio)] },
  };
}

function drawLandmarks(plot: uPlot, { journey, columns }: Props, unit: number): void {
  const { ctx, bbox } = plot;
  const bottom = bbox.top + bbox.height;
  const inSight = (places_m: number[]) =>
    places_m.map((at_m) => plot.valToPos(at_m, "x", true)).filter((x) => x >= bbox.left && x <= bbox.left + bbox.width);
  ctx.save();
  ctx.font = `${14 * unit}px ${styled("font-family")}`;
  [ctx.fillStyle, ctx.textAlign, ctx.textBaseline] = [styled("--muted"), "left", "top"];
  for (const x of inSight(journey.balises_m))
    ctx.fill(new Path2D(`M${x} ${bottom - 10 * unit}l${5 * unit} ${10 * unit}h${-10 * unit}z`));
  for (const x of inSight(journey.marks_m)) {
    ctx.fillRect(x - unit / 2, bbox.top, unit, bbox.height);
    ctx.fillText(t("Stop mark"), x + 5 * unit, bottom - 28 * unit);
  }
  const [now, value] = [journey.past.at(-1), columns.at(-1)?.at(-1)];
  if (now && value !== undefined) {
    ctx.fillStyle = styled("--live");
    ctx.beginPath();
    ctx.arc(plot.valToPos(now.at_m, "x", true), plot.valToPos(value, "y", true), 5 * unit, 0, 2 * Math.PI);
    ctx.fill();
  }
  ctx.restore();
}
