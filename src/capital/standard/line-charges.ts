// Concentration and counterparty default from the asset lines, for the whole undertaking and each ring-fenced part.
import { type Simulated, totalOf } from '../../alm/door.js';
import type { Stress } from '../../core/stress.js';
import type { Steps } from '../../core/turns.js';
import type { AssetLineCharges, FundFigures } from '../../standard-formula/fund-figures.js';
import { type ConcentrationExposure, concentrationPart } from '../../standard-formula/modules/concentration.js';
import { derivativeLoss, type HeldCounterpartyExposures } from '../../standard-formula/modules/counterparty.js';
import { marketLossesPart } from '../../standard-formula/modules/market.js';
import { requireOneSpelling } from '../../standard-formula/modules/names.js';
import { bothBases, marketLosses } from '../../standard-formula/named-losses.js';
import type { RuleSet } from '../../standard-formula/rules/rule-set.js';
import { areCurrenciesKnown, type FundLines, fundLinesOf, type IssuedLine } from './line-exposures.js';
import type { NamedShock } from './market-shocks.js';

/** Lines that differ only in their amount, as one. */
function pooled<Line extends object>(lines: readonly Line[], amount: keyof Line): Line[] {
  const pools = new Map<string, Line>();
  for (const line of lines) {
    const key = JSON.stringify({ ...line, [amount]: 0 });
    pools.set(key, { ...line, [amount]: Number(pools.get(key)?.[amount] ?? 0) + Number(line[amount]) });
  }
  return [...pools.values()];
}

/** A fund that names no issuer at all has not asked for the charge, even if it holds only exempt bonds. */
function areIssuersKnown(funds: readonly FundLines[]): boolean {
  const issued = funds.flatMap((own) => own.issued);
  const isStated = ({ issuerGroup, isDiversified }: IssuedLine) => issuerGroup !== undefined || isDiversified;
  return (
    issued.some(isStated) &&
    issued.every((line) => isStated(line) || line.issuer === 'sovereign' || line.value === 0) &&
    !funds.some(({ hasCreditBonds }) => hasCreditBonds)
  );
}

function concentrationOf(funds: readonly FundLines[], rules: RuleSet): number {
  const issued = funds.flatMap((own) => own.issued);
  const named = issued.flatMap(({ issuerGroup, ...line }) => (issuerGroup === undefined ? [] : { issuerGroup, line }));
  requireOneSpelling(named, 'issuerGroup', 'fund.lines');
  const exposures = named.map(({ issuerGroup: name, line }): ConcentrationExposure => ({ name, ...line }));
  return concentrationPart({ assets: totalOf(issued, ({ value }) => value), exposures }, rules, 'fund.lines').gross;
}

/** The concentration charge of all funds together, where their lines give it. */
export function* wholeConcentration(inputs: Simulated, transition: Stress, rules: RuleSet): Steps<number | undefined> {
  const funds = yield* fundLinesOf(inputs, transition, []);
  return areIssuersKnown(funds) ? concentrationOf(funds, rules) : undefined;
}

/** Each of the market shocks' losses, gross and then net. */
type ShockLosses = readonly (readonly number[])[];

/** Article 196: what the market module would rise by without a derivative that has these gains. */
function mitigationIn(losses: ShockLosses, shocks: readonly NamedShock[], rules: RuleSet) {
  const charge = (own: readonly number[], gains?: readonly number[]): number => {
    const named = shocks.map(({ name }, at) => [name, own[at] + (gains?.[at] ?? 0)]);
    return marketLossesPart(marketLosses(Object.fromEntries(named)), rules).gross;
  };
  const hedged = losses.map((own) => charge(own));
  // Gross and net may have different interest shocks as their worst, and a hedge against either counts.
  return (gains: readonly number[]): number => Math.max(0, ...losses.map((own, at) => charge(own, gains) - hedged[at]));
}

function heldExposures(
  funds: readonly FundLines[],
  mitigationOf: (gains: readonly number[]) => number,
): HeldCounterpartyExposures {
  const owed = funds.flatMap((own) => own.owed);
  const exposures = owed.flatMap(({ counterparty: name, creditStep, value, collateral, gains }) =>
    name === undefined
      ? []
      : { name, creditStep, lossGivenDefault: gains ? derivativeLoss(value, mitigationOf(gains), collateral) : value },
  );
  const unnamed: HeldCounterpartyExposures['unnamed'][number][] = [];
  if (funds.some(({ hasCash }) => hasCash)) unnamed.push('cashAtBanks');
  if (owed.some(({ counterparty }) => counterparty === undefined)) unnamed.push('derivatives');
  return { exposures: pooled(exposures, 'lossGivenDefault'), unnamed };
}

/** Returns what adds the lines' charges to figures near `centre`. They are worked out once, and carry no error. */
export function* lineChargesAdder(
  inputs: Simulated & { readonly rules: RuleSet; readonly stress: Stress },
  shocks: readonly NamedShock[],
  centre: FundFigures,
): Steps<(figures: FundFigures) => FundFigures> {
  const { fund, rules } = inputs;
  const funds = yield* fundLinesOf(inputs, inputs.stress, shocks);
  const [hasIssuers, currencies] = [areIssuersKnown(funds), areCurrenciesKnown(fund)];
  const hasCounterparties = funds.some(({ owed }) => owed.length > 0);
  if (!hasIssuers && !hasCounterparties && currencies === undefined) return (figures) => figures;

  const lossesOf = (of: FundFigures, less: readonly FundFigures[] = []): ShockLosses =>
    (['gross', 'net'] as const).map((basis) =>
      shocks.map(({ name }) => {
        const lossIn = ({ losses }: FundFigures): number => bothBases(losses[name])[basis];
        return lossIn(of) - totalOf(less, lossIn);
      }),
    );
  const chargesOf = (own: readonly FundLines[], losses: ShockLosses): AssetLineCharges => ({
    ...(hasIssuers && { concentration: concentrationOf(own, rules) }),
    ...(currencies !== undefined && { areCurrenciesKnown: currencies }),
    ...(hasCounterparties && { counterparty: heldExposures(own, mitigationIn(losses, shocks, rules)) }),
  });
  const whole = chargesOf(funds, lossesOf(centre));
  const { ringFenced } = centre;
  if (!ringFenced || fund.kind !== 'combinedFunds') return (figures) => ({ ...figures, lineCharges: whole });

  const fenced = ringFenced.map((part) =>
    chargesOf(
      funds.filter((_, at) => fund.funds[at].name === part.name),
      lossesOf(part),
    ),
  );
  const remaining = chargesOf(
    funds.filter((_, at) => !fund.funds[at].ringFenced),
    lossesOf(centre, ringFenced),
  );
  return (figures) => ({
    ...figures,
    lineCharges: { ...whole, remaining },
    ringFenced: figures.ringFenced?.map((part, at) => ({ ...part, lineCharges: fenced[at] })),
  });
}
