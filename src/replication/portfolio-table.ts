import { padColumns } from '../core/text-table.js';
import type { AnyMarketModel } from '../models/market-model.js';
import { checkedBasis } from '../models/pricing/instrument-price.js';
import type { Instrument } from '../models/pricing/instruments.js';
import { priceToday } from '../models/pricing/pricer.js';
import type { AnyRateModel } from '../models/rate-model.js';
import { checkPortfolio, type ReplicatingPortfolio } from './portfolio.js';

/** Terms that go without saying. */
const USUAL: Readonly<Record<string, number>> = { notional: 1, paymentsPerYear: 1, spot: 1, dividendYield: 0 };

const rounded = (value: number): string => String(Number(value.toPrecision(6)));
const inWords = (name: string): string => name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);

/** Such as "equity put, expiry 3, strike 0.8". */
export function describeInstrument(instrument: Instrument): string {
  const { kind, index, type, ...terms } = instrument as Instrument & { index?: string; type?: string };
  const family = kind === 'indexOption' ? [index, type] : [index ?? type, inWords(kind).replace(' holding', '')];
  const details = Object.entries(terms)
    .filter(([name, value]) => USUAL[name] !== value)
    .map(([name, value]) => `${inWords(name)} ${typeof value === 'number' ? rounded(value) : value}`);
  return [family.filter(Boolean).join(' '), ...details].join(', ');
}

/**
 * A Markdown table of the positions. With a market, it has their prices and values today, and the total.
 *
 * @example
 * ```js
 * const positions = [{ instrument: zeroCouponBond({ maturity: 10 }), weight: 100 }];
 * const table = formatPortfolio(replicatingPortfolio({ positions }), market);
 * ```
 */
export function formatPortfolio(portfolio: ReplicatingPortfolio, market?: AnyMarketModel | AnyRateModel): string {
  const { positions } = checkPortfolio(portfolio, 'portfolio');
  const header = ['Instrument', 'Weight'];
  const rows = positions.map(({ instrument, weight }) => [describeInstrument(instrument), rounded(weight)]);
  if (market !== undefined) {
    const basis = checkedBasis(market, 'market');
    let total = 0;
    positions.forEach(({ instrument, weight }, index) => {
      const price = priceToday(instrument, basis, `portfolio.positions[${index}].instrument`);
      rows[index].push(rounded(price), rounded(weight * price));
      total += weight * price;
    });
    header.push('Price', 'Value');
    rows.push(['Total', '', '', rounded(total)]);
  }
  const [titles, ...lines] = padColumns([header, ...rows]);
  const rule = titles.map(({ length }, column) => (column === 0 ? '-' : ':').padStart(length, '-'));
  return [titles, rule, ...lines].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
