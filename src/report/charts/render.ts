// Draws a chart as one SVG document, with its title, legend and description inside it.

import { deepFreeze } from '../../core/specification.js';
import { escaped, tag } from '../markup.js';
import type { Money } from '../money.js';
import { printable } from '../wording.js';
import {
  amountTick,
  CHARACTER_WIDTH,
  DASHES,
  type Drawing,
  INK,
  type LegendItem,
  type Panel,
  type Plot,
  shortened,
} from './drawing.js';
import type { ReportChart } from './report-chart.js';

/** In pixels. A chart for a phone is drawn again, since shrinking the wide one would make its text unreadable. */
export const WIDTHS = { page: 760, phone: 420 } as const;
const EDGE = 16;
const ELEMENT_NODE = 1;

export interface Look {
  readonly width?: number;
  readonly money?: Money;
}

interface Canvas extends Look {
  readonly width: number;
  readonly Plot: Plot;
  readonly document: Document;
}

/** linkedom writes HTML, whose escaping is too lax for XML. */
function serialised(node: Node): string {
  if (node.nodeType !== ELEMENT_NODE) return escaped(node.textContent ?? '');
  const { localName, attributes, childNodes } = node as Element;
  if (localName === 'style') return '';
  const pairs = Array.from(attributes, ({ name, value }) => [name, value.replace(/(\.\d{3})\d+/g, '$1')]);
  return tag(localName, Object.fromEntries(pairs), Array.from(childNodes, serialised).join(''));
}

function panelMarkup(panel: Panel, height: number, { Plot, document, width, money }: Canvas): string {
  const { x, y, marginRight = 44, ...options } = panel.plot(Plot, money);
  const isNarrow = width < WIDTHS.page;
  const svg = Plot.plot({
    document,
    width,
    height,
    marginTop: 12,
    marginRight: isNarrow ? Math.max(Math.min(marginRight, 44), 0.7 * marginRight) : marginRight,
    marginBottom: 44,
    marginLeft: 76,
    ...options,
    x: {
      label: null,
      labelAnchor: 'center',
      labelArrow: 'none',
      labelOffset: 38,
      tickFormat: amountTick,
      ...x,
      ...(isNarrow && typeof x?.ticks === 'number' && { ticks: options.marginLeft ? 2 : 3 }),
    },
    y: { label: null, grid: true, nice: true, tickFormat: amountTick, ...y },
  });
  return Array.from(svg.childNodes, serialised).join('');
}

function swatch({ colour, shape }: LegendItem, x: number, y: number): string {
  if (shape === 'area') return tag('rect', { x, y: y - 10, width: 18, height: 12, fill: colour });
  if (shape === 'dot') return tag('circle', { cx: x + 9, cy: y - 4, r: 4, fill: colour });
  const d = shape === 'cross' ? `M${x + 5},${y - 8}l8,8m0,-8l-8,8` : `M${x},${y - 4}h18`;
  return tag('path', {
    d,
    stroke: colour,
    'stroke-width': 2,
    ...(shape === 'dashed' && { 'stroke-dasharray': DASHES }),
  });
}

function wrapped(text: string, length: number): string[] {
  const lines = printable(text).match(new RegExp(`\\S.{0,${length - 1}}(?=\\s|$)|\\S{${length}}`, 'gu'));
  return lines ?? [];
}

function documentOf({ title, description, legend = [], panels }: Drawing, canvas: Canvas): string {
  const { width: whole } = canvas;
  const fitting = (characters: number): number =>
    Math.floor((characters * (whole - 2 * EDGE)) / (WIDTHS.page - 2 * EDGE));
  const parts: string[] = [];
  let y = 8;
  const write = (line: string, advance: number, style: Record<string, string | number>): void => {
    y += advance;
    parts.push(tag('text', { x: EDGE, y, ...style }, escaped(line)));
  };
  for (const line of wrapped(title, fitting(72))) write(line, 21, { 'font-size': 16, 'font-weight': 600 });
  for (const line of wrapped(description, fitting(108))) write(line, 18, { fill: '#52606d' });
  let x = whole;
  for (const item of legend) {
    const label = shortened(item.label, Math.min(60, fitting(96)));
    const width = 40 + CHARACTER_WIDTH * label.length;
    if (x + width > whole) [x, y] = [EDGE, y + 23];
    parts.push(swatch(item, x, y), tag('text', { x: x + 24, y }, escaped(label)));
    x += width;
  }
  y += 6;
  for (const panel of panels) {
    for (const line of wrapped(shortened(panel.heading ?? '', 90), fitting(90)))
      write(line, 20, { 'font-weight': 600 });
    const height = panel.height ?? (panels.length > 1 ? 190 : 340);
    const place = { transform: `translate(0,${y + 4})`, 'text-anchor': 'middle' };
    parts.push(tag('g', place, panelMarkup(panel, height, canvas)));
    y += height + 4;
  }
  const height = y + 8;
  const frame = { xmlns: 'http://www.w3.org/2000/svg', width: whole, height, viewBox: `0 0 ${whole} ${height}` };
  const look = { color: INK, fill: 'currentColor', 'font-family': 'system-ui, sans-serif', 'font-size': 12 };
  return tag(
    'svg',
    { ...frame, ...look, role: 'img' },
    tag('title', {}, escaped(title)),
    tag('desc', {}, escaped(description)),
    tag('rect', { width: whole, height, fill: 'white' }),
    ...parts,
  );
}

export async function renderCharts(
  drawings: readonly Drawing[],
  { width = WIDTHS.page, money }: Look = {},
): Promise<readonly ReportChart[]> {
  if (drawings.length === 0) return deepFreeze([]);
  // Plot is an ES module only, so even the CommonJS build has to import it.
  const [Plot, { parseHTML }] = await Promise.all([import('@observablehq/plot'), import('linkedom')]);
  const { document } = parseHTML('<!doctype html><html><body></body></html>');
  const copies = new Map<string, number>();
  const charts = drawings.map((drawing) => {
    const copy = (copies.get(drawing.name) ?? 0) + 1;
    copies.set(drawing.name, copy);
    const name = copy > 1 ? `${drawing.name}-${copy}` : drawing.name;
    const own = drawing.hasAmounts ? money : undefined;
    const description = drawing.description + (own?.unit ? ` Amounts in ${own.unit}.` : '');
    const svg = documentOf({ ...drawing, description }, { Plot, document, width, money: own });
    return { name, title: drawing.title, description, svg };
  });
  return deepFreeze(charts);
}
