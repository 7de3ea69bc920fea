// Whether published rates are a Smith-Wilson curve. Its parameters have look-alikes in the method of 2027, so a
// workbook's labels and date prove nothing.
import { eu2027Alpha } from '../../curves/eu2027-curve.js';
import { instrumentsOf } from '../../curves/quotes.js';
import { wilsonFitter } from '../../curves/wilson-fit.js';
import type { CurveColumn } from './eiopa-sheet.js';

export const OTHER_METHOD =
  'For the method of 2027, give the rates and their parameters to eiopa2027Curve, which makes an eu2027Curve of them';
export const FIRST_DAY_OF_REVIEW = '2027-01-30';

/** Extrapolation magnifies the rounding of the liquid rates: to 0.66 bp at worst in the workbooks of the tests. */
const TOLERANCE = 1.5e-4;

function isAlphaOf2027(alpha: number): boolean {
  const years = [2027, 2028, 2029, 2030, 2031, 2032];
  return ['EUR', 'SEK'].some((currency) =>
    years.some((phaseInYear) => eu2027Alpha({ currency, phaseInYear }) === alpha),
  );
}

/** Why a curve is not Smith-Wilson's, as the rest of a sentence about it. Undefined if it is. */
export function methodFault(column: CurveColumn, date: string): string | undefined {
  const { rates, ufr, alpha, lastLiquidPoint, convergencePoint } = column;
  // A flat curve is somebody's what-if. Before the review there was no other method to take it for.
  if (date < FIRST_DAY_OF_REVIEW && rates.every((rate) => rate === rates[0])) return undefined;
  const liquid = rates.slice(0, lastLiquidPoint);
  const quotes = { quotes: 'zero', maturities: liquid.map((_, i) => i + 1), rates: liquid, ufr } as const;
  const w = Math.log1p(ufr);
  const instruments = instrumentsOf({ ...quotes, creditRiskAdjustment: 0, paymentsPerYear: 1 });
  let fit: ReturnType<ReturnType<typeof wilsonFitter>>;
  try {
    fit = wilsonFitter(instruments, w)(alpha);
  } catch {
    return 'has liquid rates that Smith-Wilson cannot fit';
  }
  const gap = Math.max(
    ...rates.map((rate, i) => Math.abs(Math.expm1(w - Math.log(fit.level(i + 1)) / (i + 1)) - rate)),
  );
  if (!(gap <= TOLERANCE)) {
    return `is ${Number.isFinite(gap) ? `${(1e4 * gap).toFixed(1)} basis points` : 'far'} from the Smith-Wilson extrapolation of its liquid rates`;
  }
  // On a smooth market the two methods can agree that closely. But Smith-Wilson's alpha is solved for, to leave the
  // forward rate one basis point from the UFR at the convergence point, where that of 2027 is set by law.
  const isSolved = Math.abs(Math.abs(fit.gap(convergencePoint)) - 1e-4) < 5e-6;
  return isAlphaOf2027(alpha) && !isSolved
    ? `has an alpha of ${alpha}, which is the law's for 2027 and not Smith-Wilson's`
    : undefined;
}
