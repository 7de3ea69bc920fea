// The units that a header gives its columns. A row of units is left out of the data, so what it says must not be lost.
import type { Heading } from './headings.js';

const IN_NAME = /[%‰]|\b(percent|pct|per mille|bps?)\b/i;
const OF_RATIOS = /\b(per ?(cent|mil)|pour ?(cent|mille)|pro(zent|mille)|basis ?p|points? de base)/i;
const MULTIPLES =
  'thousands?|milliers?|tausend|tsd|thsd?|[mb]illion(s|en)?|milliard(s|en)?|mio|mill?|mln?|mn|bn|mrd|mds?';
const CURRENCY = '(euros?|eur|usd|gbp|chf)';
const OF_AMOUNTS = new RegExp(
  `\\b(${MULTIPLES}|(k|mm?|t|bn|md) ?${CURRENCY}|${CURRENCY} ?(k|mm?|bn))\\b|\\b(k|mm?|t) ?[€$£]|[€$£] ?(k|mm?)\\b|^[([]?(in |en )?k[)\\]]?$|(?<!\\d)(10*)?000|10\\^\\d`,
  'i',
);

/** The name or label that gives a column's scale. A dated series is read as it stands, since it may be a rate or an index. */
export function statedScale({ name, labels }: Heading, isDated = false): string | undefined {
  if (IN_NAME.test(name.replaceAll('_', ' '))) return name;
  return isDated
    ? undefined
    : labels.find((label) => [IN_NAME, OF_RATIOS, OF_AMOUNTS].some((unit) => unit.test(label)));
}

/** Whether a name or label ends by saying that its column counts months, as "Term (months)" does, but not "Age at 6 months". */
export function countsMonths({ name, labels }: Heading): boolean {
  const inMonths = /(?:^|[^\d\s_][\s_]+|[([])(?:months|mths|mois|monaten?)[)\]]?$/i;
  return [name, ...labels].some(
    (text) =>
      inMonths.test(text.slice(-60).replace(/(?<=[a-z])(?=M)/, ' ')) &&
      !/year|jahr|\b(last|next|six|twelve) (\w+ )?months|\bans\b|\bdu mois/i.test(text),
  );
}
