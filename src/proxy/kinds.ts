// The three kinds of proxy, as plain data.
import type { Seed } from '../core/run.js';
import type { BasisDescription } from './basis.js';
import type { ProxyFactor } from './factors.js';

/** How a polynomial's terms are chosen. */
export type ProxySelection = 'adaptive' | 'full' | 'forward' | 'backward' | 'stepwise';
/** What a choice of terms minimises: AIC, BIC or Mallows's Cp. */
export type ProxyCriterion = 'aic' | 'bic' | 'cp';

export const SELECTIONS: readonly ProxySelection[] = ['adaptive', 'full', 'forward', 'backward', 'stepwise'];
export const CRITERIA: readonly ProxyCriterion[] = ['aic', 'bic', 'cp'];

/** What every kind of proxy holds. */
export interface SavedProxy {
  /** 2 for a fit on slopes, which release 1.0.0 cannot open. */
  readonly formatVersion: 1 | 2;
  /** The version of the library that fitted it. */
  readonly version: string;
  /** Of every other field, so that a changed digit is noticed. */
  readonly checksum: string;
  /** The risk factors, in the order of a point's values. */
  readonly factors: readonly ProxyFactor[];
}

/** How a polynomial was chosen, and how well it fits. */
export interface ProxyFit {
  /** The number of fitting points. */
  readonly points: number;
  /** The points, and any slopes, less the coefficients that were free. */
  readonly degreesOfFreedom: number;
  /** How the terms were chosen. */
  readonly selection: ProxySelection;
  /** What they were chosen by. */
  readonly criterion: ProxyCriterion;
  /** Akaike's information criterion. Lower is better. */
  readonly aic: number;
  /** The Bayesian information criterion. Lower is better. */
  readonly bic: number;
  /** The share of the outputs' variance that the proxy explains. Noisy points keep it low. */
  readonly rSquared: number;
  /** With weights, at a point whose weight is their geometric mean. */
  readonly residualStandardDeviation: number;
  /** Of a fit on slopes: the weight of a slope in each factor, where that of a value is 1. */
  readonly slopeWeights?: readonly number[];
  /** Which of the two estimates the proxy's `covariance` is. */
  readonly covariance: 'white' | 'classical';
  /** Of the coefficients. */
  readonly standardErrors: {
    /** White's, without that assumption. */
    readonly white: readonly number[];
    /** On the assumption that all points are equally noisy. */
    readonly classical: readonly number[];
  };
  /** A small p-value says that the variance of the weighted residuals depends on the factors. */
  readonly breuschPagan: {
    /** In Koenker's form. */
    readonly statistic: number;
    /** Of the statistic's chi-square distribution. */
    readonly degreesOfFreedom: number;
    /** The probability of so large a statistic under equal variance. */
    readonly pValue: number;
  };
  /** The criterion at the start, and after each term entered or left. */
  readonly steps: readonly {
    /** What the step did. */
    readonly action: 'start' | 'add' | 'remove';
    /** The exponents of the term that entered or left. */
    readonly term?: readonly number[];
    /** The criterion's value after this step. */
    readonly criterion: number;
  }[];
  /** No step improved the criterion; one would have, but for the limit; or no candidate was left. */
  readonly stoppedBy: 'criterion' | 'maxTerms' | 'candidates';
  /** Where adaptive selection ended by its criterion: terms that clearly matter, but that marginality kept out. */
  readonly overlookedTerms: readonly (readonly number[])[];
  /** Terms left out because the proxy's own terms span them. */
  readonly collinearTerms: readonly (readonly number[])[];
}

/** A sum of terms, each a product of polynomials in single factors. */
export interface PolynomialProxy extends SavedProxy, BasisDescription {
  readonly kind: 'polynomialProxy';
  /** The exponents of each term, in order of entry. The first is the constant. */
  readonly terms: readonly (readonly number[])[];
  /** One for each term. They apply to the scaled factors. */
  readonly coefficients: readonly number[];
  /** The lower triangle of the coefficients' covariance: row i has i + 1 entries. */
  readonly covariance: readonly (readonly number[])[];
  /** How it was fitted, and how well. */
  readonly fit: ProxyFit;
}

/** A proxy that is constant on each cube of a grid. */
export interface CubeProxy extends SavedProxy {
  readonly kind: 'cubeProxy';
  /** The positions of the factors that it uses, in order of selection. */
  readonly selected: readonly number[];
  /** The equal parts into which each of their ranges is cut. */
  readonly divisions: number;
  /** One for each cube. The last selected factor changes fastest. */
  readonly values: readonly number[];
  /** Of each cube's value. */
  readonly standardErrors: readonly number[];
  /** How it was fitted, and how well. */
  readonly fit: {
    /** The number of fitting points. */
    readonly points: number;
    /** On the fitting points, after each selected factor. */
    readonly rootMeanSquareErrors: readonly number[];
    /** Cubes with no point, which take the mean of the cube that holds them on one factor fewer. */
    readonly emptyCubes: number;
  };
}

/** One layer of a neural network. */
export interface NetworkLayer {
  /** One row for each unit, with one weight for each input. */
  readonly weights: readonly (readonly number[])[];
  /** One for each unit. */
  readonly biases: readonly number[];
}

/** A proxy that is the mean of some neural networks. */
export interface NetworkProxy extends SavedProxy, Pick<BasisDescription, 'scaling'> {
  readonly kind: 'networkProxy';
  /** `silu` is x times the sigmoid of x. The last layer of a member is linear. */
  readonly activation: 'silu' | 'sigmoid';
  /** The proxy is the mean of these networks. */
  readonly members: readonly (readonly NetworkLayer[])[];
  /** How it was fitted, and how well. */
  readonly fit: {
    /** The number of fitting points. */
    readonly points: number;
    /** Of the training. */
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

/** A proxy of any kind. Save it with `JSON.stringify`. */
export type FittedProxy = PolynomialProxy | CubeProxy | NetworkProxy;
