// The trade's words for the keys whose own words are not enough.
import type { CapitalNode } from '../standard-formula/tree.js';

/** In lower case, but for names and abbreviations. */
export const TERMS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    pValue: 'p-value',
    rSquared: 'R-squared',
    kolmogorovSmirnov: 'Kolmogorov-Smirnov',
    sha256: 'SHA-256',
    isLaw: 'in force as law',
    sobol: 'Sobol points',
    technicalProvisionsAdjustment: 'loss-absorbing capacity of technical provisions',
    deferredTaxAdjustment: 'loss-absorbing capacity of deferred taxes',
    operational: 'operational risk',
    ringFencing: 'ring-fencing',
    ringFenced: 'ring-fenced',
    addOn: 'capital add-on',
    forScr: 'eligible for the SCR',
    forMcr: 'eligible for the MCR',
    trees: 'workings',
    tree: 'steps',
    touchedPoints: 'model points under each shock',
    shortfallPaths: 'paths with a shortfall',
    standAlone: 'stand-alone',
    crossValidation: 'cross-validation',
    withProfit: 'with-profit',
    unitLinked: 'unit-linked',
    unitLinkedAssets: 'unit-linked assets',
    multiSupport: 'multi-support',
    nonLife: 'non-life',
    recoverables: 'reinsurance recoverables',
    lapseUp: 'lapses up',
    lapseDown: 'lapses down',
    equityType1: 'type 1 equities',
    equityType2: 'type 2 equities',
    interestUp: 'interest rates up',
    interestDown: 'interest rates down',
    riskNeutral: 'risk-neutral',
    realWorld: 'real-world',
    ufr: 'ultimate forward rate',
    smithWilson: 'Smith-Wilson',
    eu2027Curve: 'extrapolation of 2027',
    publishedCurve: "EIOPA's published curve",
    vasicekPlusPlus: 'Vasicek++',
    hullWhite: 'Hull-White',
    g2PlusPlus: 'G2++',
    blackScholes: 'Black-Scholes',
    heston: 'Heston',
    squareRootIntensity: 'Cox-Ingersoll-Ross intensity',
    gaussianInflation: 'Gaussian inflation',
    varianceVolatility: 'volatility of variance',
    longTermMean: 'long-term mean',
    longTermVariance: 'long-term variance',
    longTermIntensity: 'long-term intensity',
  }),
);

/** The steps of a tree, by their name or by their parent's and theirs. */
const STEPS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    scr: 'Solvency Capital Requirement (SCR)',
    mcr: 'Minimum Capital Requirement (MCR)',
    modules: 'Risk modules, diversified',
    market: 'Market risk',
    interest: 'Interest rate',
    'interest.up': 'Interest rates up',
    'interest.down': 'Interest rates down',
    'equity.type1': 'Type 1 equities',
    'equity.other': 'Other equities',
    'other.type2': 'Type 2 equities',
    counterparty: 'Counterparty default risk',
    'counterparty.type1': 'Type 1 exposures',
    'counterparty.type2': 'Type 2 exposures',
    life: 'Life underwriting risk',
    'lapse.up': 'Lapses up',
    'lapse.down': 'Lapses down',
    'lapse.mass': 'Mass lapse',
    health: 'Health underwriting risk',
    nonLife: 'Non-life underwriting risk',
    intangibles: 'Intangible asset risk',
    notUnitLinked: 'Other than unit-linked',
    'scr.ringFencing': 'Adjustment for ring-fenced funds',
    internalModel: 'Value at risk of the internal model',
    otherRisks: 'Other risks, by the standard formula',
    linear: 'Linear MCR',
    'linear.guaranteed': 'Guaranteed benefits',
    'linear.discretionary': 'Discretionary benefits',
    nonLifeComponent: 'Non-life',
    'mcr.limits': 'Effect of the floors and the cap',
    tier1: 'Tier 1, unrestricted',
    restrictedTier1: 'Tier 1, restricted',
  }),
);

const RULE_SET_TERMS: ReadonlyMap<unknown, string> = new Map([
  ['eu2026', 'EU rules before the 2027 review'],
  ['eu2027', 'EU rules after the 2027 review'],
]);

/** Undefined for rules that are not the law as it stands, whatever their name. */
export const lawTerm = ({ name, isLaw }: { readonly name?: unknown; readonly isLaw?: unknown }): string | undefined =>
  isLaw ? RULE_SET_TERMS.get(name) : undefined;

type Name = CapitalNode['name'];

export const stepTerm = (name: Name, parent?: Name): string | undefined =>
  STEPS.get(`${parent}.${name}`) ?? STEPS.get(name);

/** Tax is relieved on the loss after ring-fencing, so it reads better after it. */
const SCR_ORDER = [
  'basicScr',
  'operational',
  'technicalProvisionsAdjustment',
  'ringFencing',
  'deferredTaxAdjustment',
  'addOn',
];

/** A node's children, in the order that the board's table and its chart share. */
export const stepsOf = ({ name, children }: CapitalNode): readonly CapitalNode[] =>
  name === 'scr' ? children.toSorted((a, b) => SCR_ORDER.indexOf(a.name) - SCR_ORDER.indexOf(b.name)) : children;

/** The steps whose children bear the user's own names. */
export const hasNamedChildren = (name?: Name): boolean => /^(type1|concentration|bonds)$/.test(name ?? '');
