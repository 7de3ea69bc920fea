// S.25.01, S.26.06 and S.28.01: the SCR, its operational charge, and the MCR.
import { totalOf } from '../../../alm/door.js';
import type { CapitalNode } from '../../../standard-formula/tree.js';
import {
  type Cell,
  derive,
  each,
  inColumn,
  joinSheets,
  leftOut,
  less,
  type Row,
  type Sheet,
  total,
  unknown,
} from './cells.js';
import { below, chargeOf, deferredTaxes, diversificationOf, inputOf, NO_VALUATION, type Source } from './source.js';

const MODULES = { R0010: 'market', R0020: 'counterparty', R0030: 'life', R0040: 'health', R0050: 'nonLife' };

function basicCharges(basic: CapitalNode | undefined, basis: 'charge' | 'netCharge'): Row {
  const modules = Object.entries(MODULES).map(([row, name]) => [row, chargeOf(below(basic, `modules.${name}`), basis)]);
  return {
    ...Object.fromEntries(modules),
    R0060: diversificationOf(below(basic, 'modules'), basis),
    R0070: chargeOf(below(basic, 'intangibles'), basis),
    R0100: chargeOf(basic, basis),
  };
}

/** Relief comes first from the liability that the loss reverses, and then from future profit. */
function taxRelief(source: Source): Sheet {
  const node = below(source.scr.tree, 'deferredTaxAdjustment');
  const relief = less(0, chargeOf(node));
  const isClaimed = node?.inputs.status === undefined;
  const input = (name: string): Cell => (isClaimed ? inputOf(node, name) : leftOut('No tax relief is claimed'));
  const ifRated = (cell: Cell): Cell => (typeof input('rate') === 'number' ? cell : input('rate'));
  const reversed = derive([relief, input('netLiability')], Math.min);
  const { asset, liability } = deferredTaxes(source);
  return joinSheets(
    { R0590: { C0109: ifRated(1) } },
    inColumn('C0110', { R0600: asset, R0630: liability }),
    inColumn('C0120', {
      R0600: ifRated(total(asset, less(relief, reversed))),
      R0630: ifRated(less(liability, reversed)),
    }),
    inColumn('C0130', {
      R0640: chargeOf(node),
      R0650: ifRated(less(0, reversed)),
      R0660: ifRated(less(reversed, relief)),
      ...each('R0670 R0680', ifRated(0)),
      R0690: ifRated(derive([input('rate'), input('loss')], (rate, loss) => rate * loss)),
    }),
  );
}

export function solvencyRequirement(source: Source): Sheet {
  const { scr, valuation } = source;
  const basic = below(scr.tree, 'basicScr');
  const [net, gross] = [basicCharges(basic, 'netCharge'), basicCharges(basic, 'charge')];
  const [adjustment, addOn] = ['ringFencing', 'addOn'].map((name) => below(scr.tree, name)?.charge ?? 0);
  // One factor on every module's net charge raises the net basic SCR by the adjustment.
  const factor = adjustment / (scr.netBasicScr - (below(basic, 'intangibles')?.netCharge ?? 0) || 1);
  const allocated = Object.keys(MODULES).map((row) => {
    const charge = net[row];
    return [row, typeof charge === 'number' ? factor * charge : charge];
  });
  const fencing = valuation?.ringFencing;
  return joinSheets(
    inColumn('C0030', net),
    inColumn('C0040', gross),
    inColumn('C0050', Object.fromEntries(allocated)),
    inColumn('C0110', gross),
    inColumn('C0100', {
      R0120: adjustment,
      R0130: chargeOf(below(scr.tree, 'operational')),
      R0140: scr.technicalProvisionsAdjustment,
      R0150: scr.deferredTaxAdjustment,
      R0160: leftOut('Business under the directive on occupational pensions is not modelled'),
      R0200: scr.total - addOn,
      R0210: below(scr.tree, 'addOn')?.charge ?? leftOut('The calculation had no capital add-on'),
      R0220: scr.total,
      ...(fencing
        ? {
            R0410: fencing.remainingScr.value,
            R0420: totalOf(fencing.funds, ({ notionalScr }) => notionalScr.value),
            R0430: 0,
            R0440: 0,
          }
        : each('R0410 R0420 R0430 R0440', leftOut('No fund is ring-fenced'))),
      R0460: inputOf(below(scr.tree, 'technicalProvisionsAdjustment'), 'discretionaryBenefits'),
    }),
    taxRelief(source),
  );
}

/** The template's life rows are without unit-linked business, as are the tree's inputs. */
export function operationalRisk({ scr, valuation }: Source): Sheet {
  const operational = below(scr.tree, 'operational');
  const capped = below(operational, 'notUnitLinked');
  const input = (name: string): Cell => inputOf(capped, name);
  const units = (volume: 'provisions' | 'premiums' | 'previousPremiums'): Cell =>
    valuation?.trees.operationalVolumes?.[volume].unitLinked ?? (capped ? NO_VALUATION : input(volume));
  return inColumn('C0020', {
    R0100: input('lifeProvisions'),
    R0110: units('provisions'),
    R0120: input('nonLifeProvisions'),
    R0130: input('onProvisions'),
    R0200: input('lifePremiums'),
    R0210: units('premiums'),
    R0220: input('nonLifePremiums'),
    R0230: input('previousLifePremiums'),
    R0240: units('previousPremiums'),
    R0250: input('previousNonLifePremiums'),
    R0260: input('onPremiums'),
    R0300: derive([input('onProvisions'), input('onPremiums')], Math.max),
    R0310: input('cap'),
    R0320: chargeOf(capped),
    R0330: inputOf(below(operational, 'unitLinked'), 'amount'),
    R0340: chargeOf(operational),
  });
}

export function minimumRequirement({ mcr }: Source): Sheet {
  const [linear, limits] = [below(mcr.tree, 'linear'), below(mcr.tree, 'limits')];
  const volume = (name: string): Cell =>
    derive([inputOf(below(linear, name), 'amount')], (amount) => Math.max(0, amount));
  const nonLife = chargeOf(below(linear, 'nonLifeComponent'));
  const [floor, cap] = [inputOf(limits, 'floor'), inputOf(limits, 'cap')];
  return joinSheets(
    {
      R0010: { C0010: nonLife },
      R0200: { C0040: less(mcr.linear, nonLife) },
      R0250: { C0060: volume('capitalAtRisk') },
    },
    inColumn('C0050', {
      R0210: volume('guaranteed'),
      R0220: volume('discretionary'),
      R0230: volume('unitLinked'),
      R0240: volume('otherLife'),
    }),
    inColumn('C0070', {
      R0300: mcr.linear,
      R0310: inputOf(limits, 'scr'),
      R0320: cap,
      R0330: floor,
      R0340: derive([floor, cap], (least, most) => Math.min(Math.max(mcr.linear, least), most)),
      R0350: inputOf(limits, 'absoluteFloor') || unknown('The undertaking has no absoluteFloor'),
      R0400: mcr.total,
    }),
  );
}
