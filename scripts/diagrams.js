// Draws the manual's three diagrams into docs/pictures. Each has its own background, so it reads on a light or a dark page.
import { mkdirSync, writeFileSync } from 'node:fs';

const FOLDER = new URL('../docs/pictures/', import.meta.url);
const WIDTH = 840;
const LINE_HEIGHT = 18;
const INK = '#1f2933';
const GREY = '#52606d';
const BLUE = { fill: '#dce9f7', stroke: '#2f6db0' };
const AMBER = { fill: '#fbebd0', stroke: '#a8690f' };
const GREEN = { fill: '#d9f0e1', stroke: '#2b7d4f' };
const RED = { fill: '#f9dedb', stroke: '#b5382c' };
const PLAIN = { fill: '#eef1f4', stroke: '#7b8794' };

function text(x, y, words, { anchor = 'middle', bold = false, colour = INK, size = 14 } = {}) {
  const weight = bold ? ' font-weight="600"' : '';
  return `<text x="${x}" y="${y}" text-anchor="${anchor}" font-size="${size}" fill="${colour}"${weight}>${words}</text>`;
}

/** A title in bold over some lines, the first of them at `y`. */
function caption(x, y, [title, ...lines], anchor = 'middle') {
  return [
    text(x, y, title, { anchor, bold: true }),
    lines.map((words, row) => text(x, y + LINE_HEIGHT * (row + 1), words, { anchor, size: 13 })),
  ];
}

function box(x, y, width, height, { fill, stroke }, lines = []) {
  const first = y + height / 2 + 5 - (LINE_HEIGHT * (lines.length - 1)) / 2;
  return [
    `<rect x="${x}" y="${y}" width="${width}" height="${height}" rx="3" fill="${fill}" stroke="${stroke}"/>`,
    lines.length > 0 ? caption(x + width / 2, first, lines) : [],
  ];
}

function line(path, colour = GREY, more = '') {
  return `<path d="${path}" fill="none" stroke="${colour}" stroke-width="1.4"${more}/>`;
}

function arrow(path) {
  return line(path, GREY, ' marker-end="url(#head)"');
}

function dot(x, y, colour) {
  return `<circle cx="${x}" cy="${y}" r="5" fill="${colour}"/>`;
}

/** Boxes one under another, each as `[height, colours, lines]`. */
function column(x, top, width, blocks) {
  let y = top;
  return blocks.map(([height, colours, lines]) => {
    y += height;
    return box(x, y - height, width, height - 3, colours, lines);
  });
}

function bracket(x, top, bottom) {
  return line(`M${x} ${top}h8V${bottom}h-8`);
}

function save(name, title, height, parts) {
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img" font-family="Helvetica, Arial, sans-serif">`,
    `<title>${title}</title>`,
    `<marker id="head" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="6" markerHeight="6" orient="auto"><path d="M0 0L8 4L0 8z" fill="${GREY}"/></marker>`,
    `<rect x="0.5" y="0.5" width="${WIDTH - 1}" height="${height - 1}" rx="8" fill="#fff" stroke="#cbd2d9"/>`,
    ...parts.flat(Infinity),
    '</svg>\n',
  ];
  writeFileSync(new URL(`diagram-${name}.svg`, FOLDER), svg.join('\n'));
}

function balanceSheet() {
  return [
    text(120, 32, 'Assets', { bold: true, size: 16 }),
    column(24, 46, 192, [
      [78, BLUE, ['Shareholders’ assets', 'their income is not shared']],
      [196, BLUE, ['The funds’ portfolios', 'bonds, equity, property,', 'cash and derivatives,', 'at market value']],
      [56, BLUE, ['Policyholders’ units']],
      [50, BLUE, ['Recoverables', 'from reinsurers']],
    ]),
    text(332, 32, 'Liabilities and own funds', { bold: true, size: 16 }),
    column(224, 46, 216, [
      [104, GREEN, ['Own funds', 'assets less liabilities']],
      [48, PLAIN, ['Deferred tax', 'and other liabilities']],
      [36, AMBER, ['Risk margin']],
      [64, AMBER, ['Discretionary benefits', 'future profit sharing']],
      [128, AMBER, ['Guaranteed benefits', 'plus expenses,', 'less premiums']],
    ]),
    bracket(446, 234, 423),
    caption(464, 316, ['Best estimate', 'the mean of the', 'discounted cash flows'], 'start'),
    bracket(606, 198, 423),
    caption(624, 298, ['Technical provisions', 'what another insurer would', 'ask to take over the policies'], 'start'),
    arrow('M444 104H524'),
    text(484, 76, 'tiers and', { size: 13, colour: GREY }),
    text(484, 93, 'their limits', { size: 13, colour: GREY }),
    box(528, 56, 140, 91, GREEN, ['Eligible own funds']),
    text(681, 122, '÷', { size: 22 }),
    box(694, 83, 122, 64, RED, ['SCR', 'the 1-in-200 loss']),
    line('M528 153v7H816v-7'),
    text(672, 179, 'The solvency ratio', { bold: true }),
  ];
}

function year() {
  const steps = [
    ['1. Collect income', 'coupons, dividends, rent', 'and redemptions'],
    ['2. Pay exits', 'deaths, lapses, maturities and', 'expenses, less premiums'],
    ['3. Rebalance', 'to the target weights,', 'which realises gains and losses'],
    ['4. Credit policyholders', 'the guarantee at least,', 'and the target if it can be met'],
    ['5. Pay the margin', 'as a slice of the portfolio;', 'a loss is paid in'],
  ];
  const top = (step) => 24 + 90 * step;
  const side = (step, colours, lines) => box(608, top(step) + 6, 208, 56, colours, lines);
  const label = (step, words, below = 26) => text(552, top(step) + below, words, { size: 13, colour: GREY });
  const outward = (step) => arrow(`M500 ${top(step) + 34}H604`);
  const bothWays = (step) => [arrow(`M500 ${top(step) + 28}H604`), arrow(`M604 ${top(step) + 40}H500`)];
  return [
    box(24, top(0), 176, 68, PLAIN, ['The market moves', 'rates, indices, defaults', 'and inflation']),
    arrow(`M204 ${top(0) + 34}H252`),
    steps.map((lines, step) => [
      box(256, top(step), 240, 68, BLUE, lines),
      step > 0 ? arrow(`M376 ${top(step) - 21}v19`) : [],
    ]),
    [outward(1), label(1, 'benefits'), side(1, AMBER, ['Policyholders', 'valued as the best estimate'])],
    [bothWays(2), label(2, 'bond gains', 20), label(2, 'bond losses', 57)],
    side(2, PLAIN, ['Capitalisation reserve', 'absorbs bond losses']),
    [bothWays(3), label(3, 'held back', 20), label(3, 'released', 57)],
    side(3, PLAIN, ['Profit-sharing reserve', 'smooths the credited rate']),
    [outward(4), label(4, 'profit'), side(4, GREEN, ['Shareholders', 'valued as own funds'])],
    arrow(`M252 ${top(4) + 34}H56V${top(0) + 72}`),
    text(154, top(4) + 26, 'next year', { size: 13, colour: GREY }),
    arrow(`M252 ${top(3) + 34}H226V${top(1) + 34}H252`),
    ['a rate below the', 'competitor’s raises', 'next year’s lapses'].map((words, row) =>
      text(216, top(2) + 21 + LINE_HEIGHT * row, words, { anchor: 'end', size: 13, colour: GREY }),
    ),
  ];
}

/** Paths that spread from a point. Their wiggles are fixed, so the picture never changes. */
function fan(x, y, length, spread, colour) {
  return [-2, -1, 0, 1, 2].map((rank) => {
    const points = Array.from({ length: 13 }, (_, step) => {
      const wiggle = step === 0 ? 0 : 2.5 * Math.sin(step * step * 1.3 + rank * 2.1 + y);
      const height = y + (rank / 2) * spread * Math.sqrt(step / 12) + wiggle;
      return `${(x + (length * step) / 12).toFixed(1)} ${height.toFixed(1)}`;
    });
    return line(`M${points.join('L')}`, colour, ' opacity="0.75"');
  });
}

function nesting() {
  const scenarios = [
    [122, BLUE, ['Mean of its paths', 'own funds rise']],
    [198, BLUE, ['Mean of its paths', 'little change']],
    [274, RED, ['Mean of its paths', 'a large loss']],
  ];
  const dates = [
    [48, 'Today'],
    [216, 'One year'],
    [480, 'Horizon'],
  ];
  const bars = [5, 16, 38, 68, 98, 116, 110, 90, 66, 46, 31, 20, 13, 8, 5];
  return [
    caption(132, 32, ['Outer scenarios', 'real-world: what may', 'happen in a year']),
    caption(348, 32, ['Inner paths', 'risk-neutral: what the fund', 'is then worth']),
    caption(744, 32, ['Losses', 'one for each', 'outer scenario']),
    dates.map(([x, name]) => [
      line(`M${x} 86V322`, '#cbd2d9', ' stroke-dasharray="4 4"'),
      text(x, 342, name, { size: 13, colour: GREY }),
    ]),
    scenarios.map(([y, colours, lines]) => [
      line(`M48 198L216 ${y}`, INK),
      fan(216, y, 264, 27, colours.stroke),
      dot(216, y, colours.stroke),
      box(492, y - 25, 140, 50, colours, lines),
      arrow(`M636 ${y}H672`),
    ]),
    dot(48, 198, INK),
    bars.map((length, row) => box(684, 92 + 14 * row, length, 12, row < 12 ? BLUE : RED)),
    line('M680 259H820', RED.stroke, ' stroke-dasharray="4 3"'),
    text(820, 277, 'value at risk', { anchor: 'end', bold: true, colour: RED.stroke }),
    text(820, 295, '0.5% lose more', { anchor: 'end', size: 13, colour: RED.stroke }),
  ];
}

mkdirSync(FOLDER, { recursive: true });
save('balance-sheet', 'The Solvency II balance sheet and the solvency ratio', 446, balanceSheet());
save('year', 'The five steps of a fund’s year', 476, year());
save('nesting', 'Nested simulation of the one-year loss', 362, nesting());
