// S.26.01 and S.26.03: the market and life modules, with the balance sheet before and after each shock.
import { totalOf } from '../../../alm/door.js';
import type { ShockName } from '../../../standard-formula/named-losses.js';
import type { CapitalNode } from '../../../standard-formula/tree.js';
import { type Ask, each, leftOut, type Row, type Sheet, total, unknown, within } from './cells.js';
import { below, chargeOf, diversificationOf, isCovered, NO_VALUATION, noNode, type Source } from './source.js';

const BALANCE_COLUMNS = 'C0020 C0030 C0040 C0050 C0070';

type MaybeNode = CapitalNode | undefined;
/** A leaf of the tree, and the shock that may have given its loss. */
type Scenario = readonly [node: MaybeNode, shock?: ShockName];

function charges(node: MaybeNode): Row {
  return { C0060: chargeOf(node, 'netCharge'), C0080: chargeOf(node) };
}

function diversification(node: MaybeNode): Row {
  return { C0060: diversificationOf(node, 'netCharge'), C0080: diversificationOf(node, 'charge') };
}

/** Returns what fills the row of some scenarios whose losses add up. */
function scenarioRows({ valuation }: Source, ask: Ask) {
  return (row: string, ...scenarios: Scenario[]): Sheet => {
    const lacking = scenarios.find(([node]) => !isCovered(node));
    if (lacking) return { [row]: each(`${BALANCE_COLUMNS} C0060 C0080`, noNode(lacking[0])) };
    const nodes = scenarios.map(([node]) => node as CapitalNode);
    const own = { C0060: totalOf(nodes, (node) => node.netCharge), C0080: totalOf(nodes, (node) => node.charge) };
    // A charge of the undertaking's own may have taken the place of a shock's loss.
    const shocks = scenarios.flatMap(([node, name]) =>
      name && valuation?.losses[name]?.net.value === node?.inputs.net ? (valuation?.shocks[name] ?? []) : [],
    );
    if (!valuation || shocks.length === 0) {
      const given = valuation ? unknown('The charge was given, and not simulated') : NO_VALUATION;
      return { [row]: { ...each(BALANCE_COLUMNS, own.C0060 || own.C0080 ? given : leftOut('No exposure')), ...own } };
    }
    const [{ before }, owed] = [shocks[0], -valuation.assetsByClass.derivativeLiabilities];
    const [C0020, C0030] = [
      ask(row, 'C0020', before.assets.value + owed),
      ask(row, 'C0030', before.liabilities.value + owed),
    ];
    const change = (side: 'assets' | 'liabilities' | 'grossLiabilities'): number =>
      totalOf(shocks, ({ after }) => after[side].value - before[side === 'assets' ? side : 'liabilities'].value);
    const after = {
      C0040: total(C0020, change('assets')),
      C0050: total(C0030, change('liabilities')),
      C0070: total(C0030, change('grossLiabilities')),
    };
    return { [row]: { C0020, C0030, ...after, ...own } };
  };
}

/** Each currency counts in the row of the direction that loses more. */
function currencyRows(currency: MaybeNode, shocked: ReturnType<typeof scenarioRows>): Sheet {
  const rowOf = (row: string, direction: 'up' | 'down'): Sheet => {
    if (!isCovered(currency)) return shocked(row, [currency]);
    if (currency.method === 'given' && currency.charge + currency.netCharge > 0) return shocked(row, [undefined]);
    const losing = currency.children.filter(({ charge, netCharge, inputs: { scenario, exposure } }) => {
      return charge + netCharge > 0 && (scenario ?? (Number(exposure) < 0 ? 'up' : 'down')) === direction;
    });
    const suffix = direction === 'up' ? 'Up' : '';
    return shocked(
      row,
      ...losing.map((node): Scenario => [below(node, direction) ?? node, `currency${node.name}${suffix}`]),
    );
  };
  return { R0600: charges(currency), ...rowOf('R0610', 'up'), ...rowOf('R0620', 'down') };
}

export function marketRisk(source: Source, ask: Ask): Sheet {
  const market = below(source.scr.tree, 'basicScr.modules.market');
  const at = (path: string): MaybeNode => below(market, path);
  // The scenarios of a sub-module that had no input had none either.
  const part = (parent: string, path: string): MaybeNode =>
    isCovered(at(parent)) ? below(at(parent), path) : at(parent);
  const shocked = scenarioRows(source, ask);
  const apart = (rows: string, columns: string, place: string): Sheet =>
    Object.fromEntries(rows.split(' ').map((row) => [row, each(columns, within(place))]));
  return {
    R0100: charges(at('interest')),
    ...shocked('R0110', [part('interest', 'down'), 'interestDown']),
    ...shocked('R0120', [part('interest', 'up'), 'interestUp']),
    R0200: charges(at('equity')),
    ...shocked('R0210', [part('equity', 'type1'), 'equityType1']),
    ...apart('R0230 R0231', 'C0020 C0040', 'R0210'),
    ...shocked('R0250', [part('equity', 'other.type2'), 'equityType2']),
    ...apart('R0270 R0271', 'C0020 C0040', 'R0250'),
    ...shocked('R0291', [part('equity', 'other.infrastructureCorporate'), 'equityInfrastructureCorporate']),
    ...shocked('R0292', [part('equity', 'other.infrastructure'), 'equityInfrastructure']),
    ...shocked('R0300', [at('property'), 'property']),
    R0400: charges(at('spread')),
    ...shocked('R0410', [at('spread.bonds') ?? at('spread'), 'spread']),
    ...(at('spread.bonds')
      ? { R0420: charges(at('spread.creditDerivatives')), R0450: charges(at('spread.securitisations')) }
      : apart('R0420 R0450', 'C0060 C0080', 'R0410')),
    R0500: { C0020: unknown('The result does not keep the assets of the base'), ...charges(at('concentration')) },
    ...currencyRows(at('currency'), shocked),
    R0700: diversification(market),
    R0800: charges(market),
  };
}

export function lifeRisk(source: Source, ask: Ask): Sheet {
  const life = below(source.scr.tree, 'basicScr.modules.life');
  const at = (path: string): MaybeNode => below(life, path);
  const lapse = (name: string): MaybeNode => (isCovered(at('lapse')) ? at(`lapse.${name}`) : at('lapse'));
  const shocked = scenarioRows(source, ask);
  return {
    ...shocked('R0100', [at('mortality'), 'mortality']),
    ...shocked('R0200', [at('longevity'), 'longevity']),
    ...shocked('R0300', [at('disability')]),
    R0400: charges(at('lapse')),
    ...shocked('R0410', [lapse('up'), 'lapseUp']),
    ...shocked('R0420', [lapse('down'), 'lapseDown']),
    ...shocked('R0430', [lapse('mass'), 'massLapse']),
    ...shocked('R0500', [at('expense'), 'expense']),
    ...shocked('R0600', [at('revision')]),
    ...shocked('R0700', [at('catastrophe'), 'catastrophe']),
    R0800: diversification(life),
    R0900: charges(life),
  };
}
