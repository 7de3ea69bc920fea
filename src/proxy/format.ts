import { padColumns } from '../core/text-table.js';
import { compileProxy } from './compile.js';
import type { CubeProxy, FittedProxy, NetworkProxy, PolynomialProxy } from './kinds.js';

const SYMBOLS = { legendre: 'P', hermite: 'He', laguerre: 'L', chebyshev: 'T' };

function figure(value: number, digits = 6): string {
  return String(Number(value.toPrecision(digits)));
}

function aligned(rows: readonly (readonly string[])[]): string[] {
  return padColumns(rows).map((row) => row.join('   ').trimEnd());
}

function pointsOf({ points, slopeWeights }: (PolynomialProxy | NetworkProxy)['fit']): string {
  return `${points} points${slopeWeights ? ' and their slopes' : ''}`;
}

/** Such as `rate^2*equity`, or `P2(rate)*P1(equity)`. */
function termName({ basis, factors }: PolynomialProxy, exponents: readonly number[]): string {
  const parts = factors.flatMap(({ name }, factor) => {
    const power = exponents[factor];
    if (power === 0) return [];
    if (basis !== 'monomial') return [`${SYMBOLS[basis]}${power}(${name})`];
    return [power > 1 ? `${name}^${power}` : name];
  });
  return parts.join('*') || '1';
}

function polynomialLines(proxy: PolynomialProxy): string[] {
  const { terms, coefficients, factors, scaling, fit } = proxy;
  const entered = new Map(
    fit.steps.filter(({ action }) => action === 'add').map(({ term, criterion }) => [String(term), criterion]),
  );
  const criterion = fit.criterion === 'cp' ? 'Cp' : fit.criterion.toUpperCase();
  const [collinear, overlooked] = [fit.collinearTerms, fit.overlookedTerms].map((list) =>
    list.map((term) => termName(proxy, term)).join(', '),
  );
  return [
    `${terms.length} ${proxy.weighted ? 'weighted ' : ''}${proxy.basis} terms on ${pointsOf(fit)}, ${fit.selection} selection`,
    `AIC ${fit.aic.toFixed(2)}, R squared ${figure(fit.rSquared, 4)}, residual standard deviation ${figure(fit.residualStandardDeviation, 4)}`,
    ...(fit.stoppedBy === 'maxTerms' ? [`Stopped by maxTerms, not by ${criterion}`] : []),
    ...(overlooked ? [`These matter but were never candidates (see lookAhead): ${overlooked}`] : []),
    ...(collinear ? [`Left out as collinear: ${collinear}`] : []),
    '',
    ...aligned([
      ['term', 'coefficient', 'standard error', entered.size > 0 ? `${criterion} on entry` : ''],
      ...terms.map((term, index) => [
        termName(proxy, term),
        figure(coefficients[index]),
        figure(fit.standardErrors[fit.covariance][index], 3),
        entered.get(String(term))?.toFixed(2) ?? '',
      ]),
    ]),
    '',
    'In a term, a factor stands for (value - centre) / scale:',
    ...aligned([
      ['factor', 'from', 'to', 'centre', 'scale'],
      ...factors.map(({ name, range }, index) => [
        name,
        ...[...range, scaling[index].centre, scaling[index].scale].map((value) => figure(value)),
      ]),
    ]),
  ];
}

function cubeLines({ factors, selected, divisions, values, fit }: CubeProxy): string[] {
  return [
    `${values.length} cubes, ${divisions} along each factor, on ${fit.points} points; ${fit.emptyCubes} are empty`,
    '',
    ...aligned([
      ['factor', 'root mean square error'],
      ...selected.map((factor, step) => [factors[factor].name, figure(fit.rootMeanSquareErrors[step], 4)]),
    ]),
  ];
}

function networkLines({ factors, members, activation, fit }: NetworkProxy): string[] {
  const sizes = [factors.length, ...members[0].map(({ biases }) => biases.length)].join('-');
  return [
    `${members.length} ${sizes} ${activation} network${members.length > 1 ? 's' : ''} on ${pointsOf(fit)}`,
    `Factors ${factors.map(({ name }) => name).join(', ')}; root mean square error ${figure(fit.rootMeanSquareError, 4)}`,
    '',
    ...aligned([
      ['member', 'epochs', 'holdout error'],
      ...fit.epochs.map((epochs, member) => [
        String(member + 1),
        String(epochs),
        member < fit.holdoutErrors.length ? figure(fit.holdoutErrors[member], 4) : '',
      ]),
    ]),
  ];
}

/**
 * A proxy as text to read: for a polynomial, its table of terms.
 * @example
 * ```js
 * const factors = [{ name: 'equity', range: [-0.5, 0.5], base: 0 }];
 * const proxy = await fitProxy({ factors, inputs: [[-0.5], [-0.2], [0.1], [0.5]], outputs: [80, 92.1, 103.9, 120] });
 * console.log(formatProxy(proxy));
 * ```
 */
export function formatProxy(given: FittedProxy): string {
  const { proxy } = compileProxy(given);
  if (proxy.kind === 'polynomialProxy') return polynomialLines(proxy).join('\n');
  return (proxy.kind === 'cubeProxy' ? cubeLines(proxy) : networkLines(proxy)).join('\n');
}
