// Euro option quotes of 10 February 2025, from the example data of the Open Source Risk Engine. The files are not in the project.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { indexOption, smithWilson } from 'solvency-kit';
import { atTheMoney } from '../../examples/support/calibrated-market.js';

const SPOT = 5377.88761975;
/** The files give no dividends. This is about the index's yield. */
const DIVIDEND_YIELD = 0.03;

function rowsOf(folder, name) {
  const [, ...lines] = readFileSync(join(folder, `${name}_2025-02-10.csv`), 'utf8')
    .trim()
    .split('\n');
  return lines.map((line) =>
    line
      .trim()
      .split(',')
      .map((cell) => (Number.isNaN(Number(cell)) ? cell : Number(cell))),
  );
}

/** Smith-Wilson through the whole-year overnight swaps. */
export function overnightCurve(folder) {
  const rows = rowsOf(folder, 'eur_estr_ois').filter(([maturity]) => Number.isInteger(maturity));
  const [maturities, rates] = [0, 1].map((column) => rows.map((row) => row[column]));
  return smithWilson({ quotes: 'swap', maturities, rates, ufr: 0.033, alpha: 0.1 });
}

export function wholeYearSwaptions(folder, curve) {
  return rowsOf(folder, 'eur_swaption_atm_normal')
    .filter(([expiry, tenor]) => Number.isInteger(expiry) && Number.isInteger(tenor))
    .map(([expiry, tenor, normalVolatility]) => ({ instrument: atTheMoney(curve, expiry, tenor), normalVolatility }));
}

/** EURO STOXX 50 calls and puts of a year and more, with strikes from 70% to 130% of the spot. */
export function stoxxOptions(folder) {
  return rowsOf(folder, 'eurostoxx50_implied_vol')
    .map(([date, strike, type, lognormalVolatility]) => {
      const expiry = (Date.parse(date) - Date.parse('2025-02-10')) / (365 * 864e5);
      const terms = { type: type === 'C' ? 'call' : 'put', expiry, strike, spot: SPOT, dividendYield: DIVIDEND_YIELD };
      return { instrument: indexOption({ index: 'equity', ...terms }), lognormalVolatility };
    })
    .filter(({ instrument: { expiry, strike } }) => expiry >= 1 && strike >= 0.7 * SPOT && strike <= 1.3 * SPOT);
}

/** One quote for each expiry and strike that has both a call and a put, at the mean of their volatilities. */
export function midQuotes(quotes) {
  return quotes.flatMap(({ instrument, lognormalVolatility }) => {
    const { type, expiry, strike } = instrument;
    const call = quotes.find(
      ({ instrument: other }) => other.type === 'call' && other.expiry === expiry && other.strike === strike,
    );
    return type === 'put' && call
      ? [{ instrument, lognormalVolatility: (lognormalVolatility + call.lognormalVolatility) / 2 }]
      : [];
  });
}

export function inflationSwaps(folder) {
  return rowsOf(folder, 'eur_hicpxt_zc_inflation_swaps').map(([maturity, rate]) => ({ maturity, rate }));
}
