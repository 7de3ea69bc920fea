// The three kinds of proxy, as plain data.
import type { Seed } from '../core/run.js';
import type { BasisDescription } from './basis.js';
import type { ProxyFactor } from './factors.js';

export type ProxySelection = 'adaptive' | 'full' | 'forward' | 'backward' | 'stepwise';
export type ProxyCriterion = 'aic' | 'bic' | 'cp';

export const SELECTIONS: readonly ProxySelection[] = ['adaptive', 'full', 'forward', 'backward', 'stepwise'];
export const CRITERIA: readonly ProxyCriterion[] = ['aic', 'bic', 'cp'];

export interface SavedProxy {
  /** 2 for a fit on slopes, which release 1.0.0 cannot open. */
  readonly formatVersion: 1 | 2;
  /** The version of the library that fitted it. */
  readonly version: string;
  /** Of every other field, so that a changed digit is noticed. */
  readonly checksum: string;
  readonly factors: readonly ProxyFactor[];
}

export interface ProxyFit {
  readonly points: number;
  /** The points, and any slopes, less the coefficients that were free. */
  readonly degreesOfFreedom: number;
  readonly selection: ProxySelection;
  readonly criterion: ProxyCriterion;
  readonly aic: number;
  readonly bic: number;
  readonly rSquared: number;
  /** With weights, at a point whose weight is their geometric mean. */
  readonly residualStandardDeviation: number;
  /** Of a fit on slopes: the weight of a slope in each factor, where that of a value is 1. */
  readonly slopeWeights?: readonly number[];
  /** Which of the two estimates the proxy's `covariance` is. */
  readonly covariance: 'white' | 'classical';
  /** Of the coefficients. */
  readonly standardErrors: { readonly white: readonly number[]; readonly classical: readonly number[] };
  /** A small p-value says that the variance of the weighted residuals depends on the factors. */
  readonly breuschPagan: { readonly statistic: number; readonly degreesOfFreedom: number; readonly pValue: number };
  /** The criterion at the start, and after each term entered or left. */
  readonly steps: readonly {
    readonly action: 'start' | 'add' | 'remove';
    readonly term?: readonly number[];
    readonly criterion: number;
  }[];
  /** No step improved the criterion; one would have, but for the limit; or no candidate was left. */
  readonly stoppedBy: 'criterion' | 'maxTerms' | 'candidates';
  /** Where adaptive selection ended by its criterion: terms that clearly matter, but that marginality kept out. */
  readonly overlookedTerms: readonly (readonly number[])[];
  /** Terms left out because the proxy's own terms span them. */
  readonly collinearTerms: readonly (readonly number[])[];
}

export interface PolynomialProxy extends SavedProxy, BasisDescription {
  readonly kind: 'polynomialProxy';
  /** The exponents of each term, in order of entry. The first is the constant. */
  readonly terms: readonly (readonly number[])[];
  readonly coefficients: readonly number[];
  /** The lower triangle of the coefficients' covariance: row i has i + 1 entries. */
  readonly covariance: readonly (readonly number[])[];
  readonly fit: ProxyFit;
}

export interface CubeProxy extends SavedProxy {
  readonly kind: 'cubeProxy';
  /** The positions of the factors that it uses, in order of selection. */
  readonly selected: readonly number[];
  /** The equal parts into which each of their ranges is cut. */
  readonly divisions: number;
  /** One for each cube. The last selected factor changes fastest. */
  readonly values: readonly number[];
  readonly standardErrors: readonly number[];
  readonly fit: {
    readonly points: number;
    /** On the fitting points, after each selected factor. */
    readonly rootMeanSquareErrors: readonly number[];
    /** Cubes with no point, which take the mean of the cube that holds them on one factor fewer. */
    readonly emptyCubes: number;
  };
}

export interface NetworkLayer {
  /** One row for each unit, with one weight for each input. */
  readonly weights: readonly (readonly number[])[];
  readonly biases: readonly number[];
}

export interface NetworkProxy extends SavedProxy, Pick<BasisDescription, 'scaling'> {
  readonly kind: 'networkProxy';
  /** `silu` is x times the sigmoid of x. The last layer of a member is linear. */
  readonly activation: 'silu' | 'sigmoid';
  /** The proxy is the mean of these networks. */
  readonly members: readonly (readonly NetworkLayer[])[];
  readonly fit: {
    readonly points: number;
    readonly seed: Seed;
    /** The pass over the data at which each member was kept. */
    readonly epochs: readonly number[];
    /** Of the ensemble, on all the fitting points. */
    readonly rootMeanSquareError: number;
    /** Of each member on the points held out from it. Empty when none were. */
    readonly holdoutErrors: readonly number[];
    /** As a polynomial's. */
    readonly slopeWeights?: readonly number[];
  };
}

export type FittedProxy = PolynomialProxy | CubeProxy | NetworkProxy;
