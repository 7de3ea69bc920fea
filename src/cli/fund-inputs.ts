// A study's fund, with every list and table that names a file read from it.
import { currencySchema } from '../alm/assets/lines.js';
import { checkArgument, optional } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { isRecord } from '../core/guards.js';
import * as io from '../io/index.js';
import { holdingsIn } from './holding-inputs.js';
import { each, fromFile, namesFile, type Resolve, within } from './resolvers.js';

const lifeTable: Resolve = (value, ...rest) =>
  namesFile(value) || !isRecord(value)
    ? fromFile(io.readMortalityTable, 'mortality')(value, ...rest)
    : within({ table: lifeTable, ultimate: lifeTable, scale })(value, ...rest);
const scale = fromFile(io.readImprovementScale, 'improvement');
const mortality: Resolve = (value, ...rest) =>
  within({ female: lifeTable, male: lifeTable })(lifeTable(value, ...rest), ...rest);

const OF_LIFE_FUNDS = {
  multiSupport: fromFile(io.readMultiSupport, 'multiSupport'),
  unitLinked: fromFile(io.readUnitLinked, 'unitLinked'),
  annuities: fromFile(io.readAnnuities, 'annuities'),
  protection: fromFile(io.readProtection, 'protection'),
  givenLiabilities: fromFile(io.readGivenLiabilities, 'givenLiabilities'),
  customProducts: each(within({ points: fromFile(io.readCustomPoints, 'points') })),
  reinsurance: fromFile(io.readTreaties, 'reinsurance'),
  unitFunds: fromFile(io.readUnitFunds, 'unitFunds'),
  mortalityTables: within({ '*': mortality }),
};

const parts = within({
  modelPoints: fromFile(io.readModelPoints, 'modelPoints'),
  mortality,
  lapseTable: fromFile(io.readLapseTable, 'lapseTable'),
  lapseTableByAge: fromFile(io.readLapseTable, 'lapseTable'),
  ...OF_LIFE_FUNDS,
  funds: each(within({ fund })),
});

export function fund(...[value, field, sources]: Parameters<Resolve>): unknown {
  // Without its kind a fund is one of savings, whose check would call these fields unknown.
  if (isRecord(value) && value.kind === undefined) {
    const key = ['funds', ...Object.keys(OF_LIFE_FUNDS)].find((name) => name in value);
    const kind = key === 'funds' ? 'combinedFunds' : 'lifeFund';
    if (key) throw new InputError('missing', `${field}.kind`, `is missing, expected "${kind}" beside ${key}`);
  }
  const currency = isRecord(value) ? value.currency : undefined;
  const holdings = holdingsIn(checkArgument(optional(currencySchema()), currency, `${field}.currency`));
  return within({ assets: holdings, shareholderAssets: holdings })(parts(value, field, sources), field, sources);
}
