import type { Source } from './source.js';

/** Numbers, ISO dates or category names. NaN and null leave a gap. */
export type Values = ArrayLike<number | string | null>;

export interface Axis {
  /** With its unit, as in "Charge-offs, share of assets". */
  title?: string;
  /** A d3-format specifier for the ticks, such as ".1%". */
  format?: string;
  log?: boolean;
  /** In the data's units, on a log axis too. */
  range?: readonly [number | string, number | string];
  /** Makes the axis start at zero. */
  zero?: boolean;
  /** Treats the values as names, even where they look like numbers or dates. */
  categories?: boolean;
  ticks?: readonly number[];
}

interface Styled {
  /** The legend's entry. Series of one name share a colour, and a series without one is left out of the legend. */
  name?: string;
  /** A place in the palette, or a colour such as "#9aa5b1". */
  color?: number | string;
}

interface Plotted extends Styled {
  x: Values;
  y: Values;
}

/** Lower and upper ends of error bars. */
export interface Interval {
  low: ArrayLike<number>;
  high: ArrayLike<number>;
}

export interface Line extends Plotted {
  kind?: 'line';
  dash?: 'dash' | 'dot' | 'dashdot';
  width?: number;
  markers?: boolean;
  step?: boolean;
}

export interface Points extends Plotted {
  kind: 'points';
  size?: number;
  symbol?: 'circle' | 'circle-open' | 'diamond' | 'diamond-open' | 'square' | 'x' | 'triangle-up';
  opacity?: number;
  /** Text beside each point. */
  labels?: readonly string[];
  labelPosition?: `${'top' | 'middle' | 'bottom'} ${'left' | 'center' | 'right'}`;
  /** Text under the pointer. */
  hover?: readonly string[];
  xInterval?: Interval;
  yInterval?: Interval;
}

export interface Bars extends Plotted {
  kind: 'bars';
  /** Then `y` holds the names, listed from the top, and `x` the lengths. */
  horizontal?: boolean;
  /** Stacks on the panel's other stacked bars, with no gap between neighbours: for histograms too. */
  stacked?: boolean;
  interval?: Interval;
}

/** Areas stack in the order given. */
export interface Area extends Plotted {
  kind: 'area';
}

export interface Band extends Styled, Interval {
  kind: 'band';
  x: Values;
}

export interface Heatmap extends Plotted {
  kind: 'heatmap';
  /** One row for each of `y`, from the top. `name` titles the colour bar. */
  z: readonly ArrayLike<number>[];
  /** Prints each cell's value with this specifier. */
  format?: string;
  /** Centres the colours on zero. */
  diverging?: boolean;
}

export type Series = Line | Points | Bars | Area | Band | Heatmap;

/** A dotted rule across the panel, at `x` or at `y`. */
export type Mark =
  { x: number | string; label?: string; labelAt?: 'top' | 'bottom' } | { y: number; label?: string };

export interface Panel {
  title?: string;
  x?: Axis;
  y?: Axis;
  series: readonly Series[];
  marks?: readonly Mark[];
}

interface Page {
  /** Names the figure's file. An exhibit's name, such as "figure-3", also leads the title. */
  id?: string;
  title: string;
  source?: Source;
  note?: string;
  /** In pixels: 780 by default. */
  width?: number;
  /** Of each row of panels, in pixels. */
  height?: number;
}

/** One panel, or several in `columns` columns. Panels inherit `x` and `y`. */
export type ChartSpec = Page &
  (Omit<Panel, 'title'> | { panels: readonly Panel[]; columns?: number; x?: Axis; y?: Axis });
