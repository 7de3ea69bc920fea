// Agencies' ratings as credit quality steps, by the annex of Implementing Regulation (EU) 2016/1800, for the scales of
// S&P, Fitch, Moody's, DBRS and Scope.
import type { CreditStep } from '../../core/asset-classes.js';

/** Matched without spaces and in capitals. A bare B, C or D is on both scales, and is taken as long-term. */
const SCALES: readonly (readonly [CreditStep, RegExp])[] = [
  [0, /^AAA$/],
  [1, /^AA(?:[-+HL]|-?[123])?$/],
  [2, /^A[-+HL123]?$/],
  [3, /^(?:BBB[-+HL]?|BAA(?:-?[123])?)$/],
  [4, /^(?:BB[-+HL]?|BA(?:-?[123])?)$/],
  [5, /^B[-+HL123]?$/],
  [6, /^(?:CCC[-+HL]?|CAA(?:-?[123])?|CC[HL]?|CA|C|[RS]?D|R)$/],
  // Short-term. The hyphen tells S&P's A-2 from Moody's long-term A2.
  [1, /^(?:[AFS]-?1\+|P(?:RIME)?-?1|R-1[HM])$/],
  [2, /^(?:A-1|[FS]-?1|P(?:RIME)?-?2|R-1L)$/],
  [3, /^(?:A-[23]|F-?[23]|P(?:RIME)?-?3|R-2[HML]?|R-3|S-2)$/],
  [4, /^(?:NP|NOTPRIME|R-[45]|S-[34])$/],
  ['unrated', /^(?:N\.?R\.?|NOTRATED|UNRATED|WD|WR|WITHDRAWN)$/],
];

/** What stands beside a rating and leaves its step alone. */
const REMARKS = [
  // Provisional.
  /^\(P\)/,
  // On watch, or an outlook.
  /\/?\*[-+]?$/,
  /[/(]?(?:(?:CREDIT)?WATCH|OUTLOOK)?(?:STABLE|POSITIVE|NEGATIVE|DEVELOPING|STA|POS|NEG)(?:OUTLOOK)?\)?$/,
  // Structured, expected, hybrid, preliminary, unsolicited, or from public information.
  /(?:\((?:SF|EXP|HYB|CR|U|P)\)|SF|PRELIM|PI|U|E)$/,
];

/** Undefined for text that is not exactly one rating. */
export function creditStepOf(rating: string): CreditStep | undefined {
  if (rating.length > 60) return undefined;
  let text = rating
    .normalize('NFKC')
    .toUpperCase()
    .replace(/\s/g, '')
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replace(/\(?(?:(H)IGH|(M)IDDLE|(L)OW)\)?|\(([HML])\)/, '$1$2$3$4');
  const step = /^(?:CQS|STEP)([0-6])$/.exec(text);
  if (step) return Number(step[1]) as CreditStep;
  for (;;) {
    const found = SCALES.find(([, pattern]) => pattern.test(text));
    const remark = REMARKS.find((pattern) => pattern.test(text));
    if (found || !remark) return found?.[0];
    text = text.replace(remark, '');
  }
}
