// What the report says of how each result was worked out, and of what its errors cover.
import type { Fields } from './data.js';

export const METHODS = {
  standardFormula:
    'The fund is projected centrally and under each market and life shock that it is exposed to, on the same risk-neutral paths. A net loss is the fall in own funds, and a gross loss adds the fall in discretionary benefits. The standard formula aggregates them.',
  lines:
    "A line's best estimate is its guaranteed and discretionary benefits and its expenses, less its premiums, gross of reinsurance and without any surplus funds. Recoverables are after the reinsurers' expected default.",
  ringFencing:
    "Each ring-fenced fund has a notional SCR, and so has the remaining part. They add up to the SCR, with no diversification between them. A fund's restricted own funds above its notional SCR leave tier 1.",
  transitional:
    'The transitional deduction is part of own funds. The best estimate and the risk margin are shown before it.',
  market:
    'The fund is projected centrally and under each market shock, on the same risk-neutral paths. Each charge is the fall in own funds, so it is net of profit sharing. The larger interest charge sets the correlations.',
  formula:
    'Nothing is simulated. Each step of the tree names its method and its article, of Delegated Regulation (EU) 2015/35 unless it says otherwise. Contributions are Euler allocations, which add up to the total.',
  slopes:
    'Each slope is the change in value for a unit of its stress, so a basis point of rates is worth a ten-thousandth of it. All come from one backward pass along each path, with the jump in the crediting rule smoothed. A model point’s figure is its marginal contribution to the best estimate.',
  valuation:
    "Assets and liabilities are projected year by year on each path. Own funds are the present value of the shareholders' cash flows, and the best estimate that of benefits and expenses less premiums. Leakage is the assets less both.",
  durations: 'A duration is the relative fall in value for a small rise in rates, in years.',
  future:
    'Outer scenarios take the fund to the year in question. In each, inner risk-neutral paths value it centrally and under the market shocks. The figure is the mean SCR over the outer scenarios.',
  regression: "A proxy of each shock's loss is fitted to short inner valuations, and stands in for longer ones.",
  sensitivities: 'Each stress is applied today by itself, and valued on the same paths as the base.',
  multilevel:
    'Multilevel Monte Carlo: many outer scenarios with few inner paths estimate the figure, and fewer scenarios with more inner paths correct it, level by level.',
  nested: 'Nested Monte Carlo: each outer scenario is valued on its own inner paths.',
  quantile:
    'The value at risk is the smallest loss that is exceeded with a probability of at most one less the confidence. The expected shortfall is the mean of that worst share.',
  oneYear: 'The loss is the fall in value over one year of real-world scenarios.',
  lsmc: 'A proxy, which is a polynomial or the mean of some neural networks, is fitted to short valuations across the range of the risk factors, and evaluated on real-world scenarios. Precise valuations then validate it and correct the capital.',
  internalModel:
    "The value at risk is the 99.5% fall in own funds when all the factors move together. It joins the standard formula's charge for the other risks by the correlation that the formula implies between the two sets. Operational risk, tax relief, the risk margin and the tiers then follow the standard formula.",
  allocation:
    "A contribution is a mean loss, given that the whole loss is the value at risk. A factor's is its value times the proxy's mean slope on the way from today, and the remainder is what direct valuations add. A stand-alone capital moves one factor alone, and is valued directly.",
  proxy: 'A function of the risk factors, fitted to valuations, stands in for the projection.',
  forecast: 'The proxy is evaluated on scenarios of the risk factors. Outside its fitting ranges it extrapolates.',
  validation:
    'The proxy is compared with valuations that it was not fitted to. The first criterion asks that 90% of the deviations be within 0.5%, and none above 1%. The second asks that their weighted mean be within 0.5%.',
  replication:
    'The weights of a portfolio of instruments are fitted to the target by least squares, under the constraints listed. The fit says nothing of scenarios unlike those that it saw.',
  martingale:
    "The mean of each deflated price is compared with today's price. The test passes when every mean is inside a band that is widened for their number.",
  quoteFit:
    "A quote's error is the model's volatility, spread or rate less the market's, in closed form and as a decimal. A parameter's change per basis point is its standard deviation if every quote were off by an independent 0.0001.",
  correlations:
    "A realised correlation is that of two series' surprises over a step, averaged over the steps. The market's holds at an instant. Mean reversion and a moving variance change it over a step, and the figure to expect is given where both series are Gaussian. Correlations do not count in the verdict.",
  monitorValidation:
    'Each transition is read from a fit that left it out. The error is the root mean square miss of the SCR ratio, as a share of it, beyond the noise of the transitions. The monitor passes when that is within the tolerance, and the worst miss within three times the tolerance.',
  monitor:
    "Proxies that are anchored on a full calculation give own funds and each monitored shock's loss from the market's moves since then. The standard formula aggregates them. Other modules are frozen or follow a volume.",
} as const;

const SAMPLING: Fields = {
  sobol: 'Paths come from scrambled Sobol points, and sampling errors from the spread between independent scrambles.',
  antithetic: 'Paths come in antithetic pairs, and sampling errors from the spread between pairs.',
  plain: 'Paths are independent, and sampling errors come from the spread between them.',
  imported: "Paths are another generator's scenarios.",
};

/** `parts` are the fields that the result's estimates have between them. */
export function errorSentences(result: Fields, parts: ReadonlySet<string>): string[] {
  if (parts.size === 0)
    return ['This result gives no estimate with a standard error. Any measure of fit is in its tables.'];
  const sentences = [
    'An estimate is shown with its standard error, in a column or after ±. The truth lies within two of them about 95 times in 100.',
    SAMPLING[String(result.sampling)],
    parts.has('bias') &&
      'The bias is the estimated excess of a value over the truth. The standard error allows for it as well as for the sampling error.',
    parts.has('fittingError') && "The standard error includes the noise in the proxy's fitting points.",
    parts.has('lower') && 'Lower and upper are the ends of the confidence interval.',
    'Errors measure the calculation. They say nothing of whether the model and its inputs are right.',
  ];
  return sentences.filter((sentence) => typeof sentence === 'string');
}
