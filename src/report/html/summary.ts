// The first screen's verdict and its large figures.
import { formatLimit, type Headline, type Verdict } from '../brief.js';
import { escaped, tag } from '../markup.js';
import { formatRatio } from '../wording.js';

function gaugeMarkup({ ratio, limit }: NonNullable<Verdict['gauge']>): string {
  if (!Number.isFinite(ratio)) return '';
  // Each mark's label needs room on its right.
  const end = Math.max(1.1 * ratio, 1.6 * Math.max(1, limit ?? 1));
  const place = (value: number): string => `${Math.max(0, (100 * value) / end).toFixed(1)}%`;
  return tag(
    'div',
    { class: 'gauge', role: 'img', 'aria-label': `A ratio of ${formatRatio(ratio)}` },
    tag('div', { style: `width:${place(ratio)}` }),
    tag('span', { class: 'law', style: `left:${place(1)}` }, '100%'),
    limit === undefined
      ? ''
      : tag('span', { class: 'limit', style: `left:${place(limit)}` }, `Limit ${formatLimit(limit)}`),
  );
}

export function verdictMarkup({ sentences: [first, ...others], tone, gauge }: Verdict): string {
  const words = tag('p', {}, tag('strong', {}, escaped(first)), ' ', escaped(others.join(' ')));
  return tag('div', { class: `verdict ${tone ?? ''}` }, words, gauge ? gaugeMarkup(gauge) : '');
}

export function headlinesMarkup(headlines: readonly Headline[]): string {
  const cards = headlines.map(({ label, value, unit = '', remarks }) =>
    tag(
      'div',
      {},
      tag('dt', {}, escaped(label)),
      tag('dd', { class: 'value' }, tag('span', {}, escaped(value)), ' ', tag('small', {}, escaped(unit))),
      ...remarks.map((remark) => tag('dd', {}, escaped(remark))),
    ),
  );
  return tag('dl', { class: 'headlines' }, ...cards);
}
