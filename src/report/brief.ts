// What a reader gets first: a verdict, a few large figures, and the tables that explain them.

import type { Basis } from './basis.js';
import type { Figure } from './data.js';
import type { DisplayTable } from './display-table.js';
import { fixed, formatNumber, formatRatio } from './wording.js';

export const amountOf = (figure: Figure = 0): number => (typeof figure === 'number' ? figure : figure.value);
export const errorOf = (figure: Figure = 0): number => (typeof figure === 'number' ? 0 : figure.standardError);

export interface Headline {
  readonly label: string;
  readonly value: string;
  readonly unit?: string;
  readonly remarks: readonly string[];
}

export interface Verdict {
  readonly sentences: readonly string[];
  readonly tone?: 'good' | 'doubtful' | 'bad';
  /** A ratio to draw against 100% and its limit. */
  readonly gauge?: { readonly ratio: number; readonly limit?: number };
}

/** A table, or the name of one of the result's charts. */
export type Block = DisplayTable | string;

export interface Brief {
  readonly verdict?: Verdict;
  readonly headlines: readonly Headline[];
  /** The tables of the first screen. */
  readonly summary?: readonly DisplayTable[];
  /** In place of the result's main tables, which then count as details. A chart that it does not name is evidence. */
  readonly results?: readonly Block[];
  /** For the auditor. */
  readonly evidence?: readonly Block[];
}

export function amountHeadline(label: string, figure: Figure, { money }: Basis, ...remarks: string[]): Headline {
  const error = money.steps(errorOf(figure)) > 0 ? [`Standard error ${money.figure(errorOf(figure))}`] : [];
  return {
    label,
    value: money.figure(amountOf(figure)),
    unit: money.unit.replace(/s$/, ''),
    remarks: [...remarks, ...error],
  };
}

export function ratioHeadline(label: string, ratio: Figure, ...remarks: string[]): Headline {
  const points = fixed(100 * errorOf(ratio), 1);
  const error = Number(points) === 0 ? [] : [`Standard error ${points} points`];
  return { label, value: formatRatio(amountOf(ratio)), remarks: [...remarks, ...error] };
}

export const formatLimit = (limit: number): string => `${formatNumber(100 * limit, 4)}%`;

/** Such as "The solvency ratio is 180.0%, 30.0 points above the limit of 150%." */
export function ratioVerdict(subject: string, figure: Figure, limit?: number, requirement = 'SCR'): Required<Verdict> {
  const [ratio, bar] = [amountOf(figure), limit ?? 1];
  const against = limit === undefined ? 'the legal minimum of 100%' : `the limit of ${formatLimit(limit)}`;
  const gap = `${fixed(100 * Math.abs(ratio - bar), 1)} points ${ratio < bar ? 'below' : 'above'}`;
  const isClose = Math.abs(ratio - bar) < 2 * errorOf(figure);
  return {
    sentences: [
      `${subject} is ${formatRatio(ratio)}, ${gap} ${against}.`,
      ...(ratio < 1 ? [`Eligible own funds do not cover the ${requirement}.`] : []),
      ...(isClose
        ? [`The gap to ${formatLimit(bar)} is within two standard errors, so more paths could reverse it.`]
        : []),
      ...(limit === undefined && requirement === 'SCR' ? ["No limit of the undertaking's own is stated."] : []),
    ],
    tone: ratio < Math.max(1, bar) ? 'bad' : isClose ? 'doubtful' : 'good',
    gauge: { ratio, limit },
  };
}

/** That of the SCR ratio, with the MCR's where it is breached. */
export function solvencyVerdict(scrRatio: Figure, mcrRatio: Figure | undefined, { limits }: Basis): Verdict {
  const verdict = ratioVerdict('The solvency ratio', scrRatio, limits.scrRatio);
  const minimum = mcrRatio === undefined ? undefined : ratioVerdict('The MCR ratio', mcrRatio, limits.mcrRatio, 'MCR');
  if (minimum?.tone !== 'bad') return verdict;
  return { ...verdict, sentences: [...verdict.sentences, ...minimum.sentences], tone: 'bad' };
}
