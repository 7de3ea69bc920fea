// What a chart is before it is drawn, and the look that all charts share. Only render.ts loads Plot.
import type * as Library from '@observablehq/plot';
import type { Money } from '../money.js';
import { formatNumber, printable } from '../wording.js';

export type Plot = typeof Library;

export interface Panel {
  /** What the panel measures, written above it. */
  readonly heading?: string;
  readonly height?: number;
  /** `money` is the report's, where the chart stands in one and has amounts. */
  plot(Plot: Plot, money?: Money): Library.PlotOptions;
}

export interface LegendItem {
  readonly label: string;
  readonly colour: string;
  readonly shape: 'line' | 'dashed' | 'area' | 'dot' | 'cross';
}

export interface Drawing {
  readonly name: string;
  readonly title: string;
  readonly description: string;
  /** Whether it writes its amounts in a report's unit. */
  readonly hasAmounts?: boolean;
  readonly legend?: readonly LegendItem[];
  readonly panels: readonly Panel[];
}

// After Okabe and Ito's palette, which colour-blind readers can tell apart.
export const BLUE = '#0072b2';
export const RED = '#d55e00';
export const GREEN = '#009e73';
export const AMBER = '#e69f00';
export const INK = '#1f2933';
export const GREY = '#7b8794';
export const PALE = '#d4e6f3';
export const MIDDLE = '#94c1e0';
export const PALETTE = [BLUE, RED, GREEN, AMBER, '#cc79a7', '#56b4e9', INK, GREY, '#8c510a', '#5e3c99', '#b5bd00'];
export const DASHES = '5 4';
/** A generous mean, in pixels, since no font can be measured here. */
export const CHARACTER_WIDTH = 7;

/** Such as "217m". */
export function compact(value: number, digits = 6): string {
  const size = Math.abs(value);
  if (size >= 1e9 && size < 1e15) return `${formatNumber(value / 1e9, digits)}bn`;
  return size >= 1e6 && size < 1e9 ? `${formatNumber(value / 1e6, digits)}m` : formatNumber(value, digits);
}

export const amountTick = (value: number): string => compact(value);
/** In the report's unit, if there is one. */
export const tickIn = (money?: Money) =>
  money ? (value: number): string => formatNumber(value / money.scale) : amountTick;
export const percentTick = (value: number): string => `${formatNumber(100 * value)}%`;
export const wholeTick = (value: number): string => (Number.isInteger(value) ? formatNumber(value) : '');

export function shortened(label: string, length = 36): string {
  const characters = [...printable(label)];
  return characters.length > length ? `${characters.slice(0, length - 1).join('')}…` : characters.join('');
}

const LINE_LENGTH = 24;

function onTwoLines(label: string): string {
  const text = printable(label);
  const at = text.length > LINE_LENGTH ? text.lastIndexOf(' ', LINE_LENGTH) : -1;
  return (at > 0 ? [text.slice(0, at), text.slice(at + 1)] : [text])
    .map((line) => shortened(line, LINE_LENGTH))
    .join('\n');
}

/** A row for each label. Rows go by position, so that equal labels stay apart and none is taken for a number. */
export function rowsOf(labels: readonly string[]): Library.PlotOptions {
  const shown = labels.map(onTwoLines);
  return {
    marginLeft:
      24 + CHARACTER_WIDTH * Math.max(...shown.flatMap((label) => label.split('\n').map((line) => line.length))),
    y: {
      type: 'band',
      domain: [...labels.keys()],
      tickFormat: (row) => shown[row],
      tickSize: 0,
      grid: false,
      padding: 0.25,
    },
  };
}

export const heightOfRows = (rows: number, each = 27): number => 56 + each * rows;

/** At most `count` items, evenly spaced, with the first and the last. */
export function thinned<T>(items: readonly T[], count: number): readonly T[] {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, i) => items[Math.round((i * (items.length - 1)) / (count - 1))]);
}

/** The ends of an estimate's 95% interval. */
export function intervalOf({ value, standardError }: { value: number; standardError: number }) {
  return { value, lower: value - 1.96 * standardError, upper: value + 1.96 * standardError };
}
