// A study's portfolio, with every list and investment fund that names a file read from it.
import * as io from '../io/index.js';
import { fieldNumberOf } from '../io/readers/tripartite/template.js';
import { each, fromFile, namesFile, type Resolve, within } from './resolvers.js';

const dated =
  (resolve: Resolve): Resolve =>
  (value, field, sources) =>
    resolve(namesFile(value) ? sources.dated(value, field) : value, field, sources);

/** `currency` is that of the fund that holds them, if it states one. */
export function holdingsIn(currency: string | undefined): Resolve {
  const investmentFund: Resolve = (value, field, sources) => {
    if (!namesFile(value)) return within({ holdings })(value, field, sources);
    const options = { ...(currency && { currency }), ...sources.dated(value, field) };
    // A template has over a hundred numbered fields, and one that is not read is no misspelling.
    const isStandard = (column: string): boolean => fieldNumberOf(column) !== undefined;
    const { fund, warnings, assumptions } = sources.read(options, field, io.readTripartiteTemplate, isStandard);
    for (const line of [...warnings, ...assumptions]) sources.warn(`${value.file} (${field}): ${line}`);
    return fund;
  };
  const holdings: Resolve = within({
    bonds: dated(fromFile(io.readBonds, 'bonds')),
    equities: fromFile(io.readEquities, 'equities'),
    properties: fromFile(io.readProperties, 'properties'),
    deposits: fromFile(io.readDeposits, 'deposits'),
    derivatives: dated(fromFile(io.readDerivatives, 'derivatives')),
    funds: each(investmentFund),
  });
  return holdings;
}
