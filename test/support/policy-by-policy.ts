// A plain projection of a fund, one policy and one bond at a time, that shares no code with the engine.
// It runs on the benchmark market, where the short rate is the Vasicek factor, along the path of a trace.
import { inYear, plus, policiesOf, sum, upTo } from './plain-policies.js';

/** That of the market, where it has any. */
export const INFLATION = 0.02;

function zeroPrice(rate, years) {
  const loading = (1 - Math.exp(-0.2 * years)) / 0.2;
  return Math.exp((0.01 ** 2 / 0.08 - 0.02) * (years - loading) - (0.01 ** 2 / 0.8) * loading ** 2 - loading * rate);
}

const annuity = (rate, years) => sum(upTo(years), (year) => zeroPrice(rate, year));
const par = (rate, years) => (1 - zeroPrice(rate, years)) / annuity(rate, years);

/** The least x at which an increasing function reaches the target. */
function bisect(of, target, low, high) {
  for (let step = 0; step < 70; step++) {
    if (of((low + high) / 2) < target) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return high;
}

function openLine({ nominal, couponRate, maturity, marketValue, bookValue }) {
  const flowsAt = (spread) =>
    upTo(maturity).map((year) => nominal * (couponRate + (year === maturity)) * Math.exp(-spread * year));
  const spread = bisect(
    (trial) => -sum(flowsAt(trial), (flow, i) => flow * zeroPrice(0.02, i + 1)),
    -marketValue,
    -0.1,
    1,
  );
  const redemption = nominal * Math.exp(-spread * maturity);
  return { flows: flowsAt(spread), maturity, redemption, amortisation: (bookValue - redemption) / maturity };
}

/** Each unit fund's price a year on. `early` is what last year's price has grown to on deposit. */
function growUnits({ unitFunds = [{ name: 'equity', equity: 1 }] }, last, now) {
  const grown = ({ name, equity = 0, bonds = 0, bondYears = 1, charge = 0, rebate = 0 }) => {
    const before = last.units?.[name].price ?? 1;
    const onBonds = zeroPrice(now.rate, bondYears - 1) / zeroPrice(last.rate, bondYears);
    const gross = before * ((equity * now.index) / last.index + bonds * onBonds + (1 - equity - bonds) * now.start);
    return {
      before,
      early: before * now.start,
      price: gross * (1 - charge),
      charge: gross * charge,
      rebate: gross * rebate,
    };
  };
  return Object.fromEntries(unitFunds.map((unitFund) => [unitFund.name, grown(unitFund)]));
}

/** One year's flows, at its end. The closing year also has the value of all later ones. */
function payPolicies(fund, policies, now, mass) {
  const { reinsurance: treaties = [], costs = {} } = fund;
  const line = () => ({ benefits: 0, interest: 0, expenses: 0, premiums: 0, loadings: 0, opening: 0, reserve: 0 });
  const [shared, units, other, outside] = [line(), line(), line(), line()];
  const books = { shared, units, other, outside, overdraft: 0, fromUnits: 0, switched: 0, recovered: 0 };
  const payYear = (own, paying) => {
    books.due = treaties.map(({ kind, years = 1, premium = 0, attachment, detachment, limit }) => {
      if (kind !== 'massLapseCover' || own.year > years) return 0;
      const layer = own.year === 1 ? Math.min(1, plus((mass - attachment) / (detachment - attachment))) : 0;
      return own.start * (layer * limit - premium);
    });
    for (const policy of paying) policy.pay(own, books);
    books.recovered += sum(treaties, ({ defaultProbability }, index) => {
      const due = books.due[index];
      return due - 0.5 * (1 - (1 - defaultProbability) ** own.year) * plus(due);
    });
  };
  payYear(now, policies);
  const outlasting = policies.filter(({ outlasts }) => outlasts);
  for (const years of now.isClosing && outlasting.length > 0 ? upTo(100) : []) {
    const [start, end] = [zeroPrice(now.rate, years - 1), zeroPrice(now.rate, years)];
    const prices = now.prices * (1 + INFLATION) ** years;
    payYear({ year: now.year + years, start, end, prices, pricesBefore: prices / (1 + INFLATION) }, outlasting);
  }

  const { onReserves = 0, onPremiums = 0, onClaims = 0, fixed = 0 } = costs;
  for (const own of [shared, units, other]) {
    const claims = own === units && now.isClosing ? 0 : own.benefits;
    own.expenses += onReserves * own.opening + onPremiums * own.premiums + onClaims * claims;
  }
  shared.expenses += onClaims * books.overdraft * now.start;
  // The funds that are tested with fixed costs have most of their reserves in the business that shares profit, or none.
  (policies.some(({ credit }) => credit) ? shared : other).expenses +=
    inYear(fixed, now.year - 1) *
    (1 + (fund.expenseInflation ?? 0)) ** now.year *
    (fund.expensesFollowInflation ? now.prices : 1);
  const outflowOf = (own) => own.benefits + own.expenses - own.premiums;
  const apart = sum([units, other, outside], outflowOf);
  const backed = other.opening + outside.opening;
  const result = backed - other.reserve - outside.reserve - apart + books.fromUnits + books.switched;
  return { ...books, outflow: outflowOf(shared) + apart, backed, result };
}

/** What crediting this common rate costs, before loadings. */
const costAt = (policies, common) =>
  sum(policies, (policy) => policy.reserve * Math.max(common, policy.floor + policy.loading));

/** Each policy's rate, when they are credited an amount between them. */
function ratesFor(policies, amount) {
  const common = bisect((rate) => costAt(policies, rate), amount, -1, 50);
  return policies.map((policy) => Math.max(common - policy.loading, policy.floor));
}

function legalLeast({ legalMinimum }, financial, technical) {
  return legalMinimum
    ? legalMinimum.financial * financial + (technical > 0 ? legalMinimum.technical : 1) * technical
    : -Infinity;
}

/** The `'share'` policy. Returns the gain that is realised in all, what the reserves get, and the profit-sharing reserve. */
function creditShare(fund, { income, realised, latent, reserves, reserved, guaranteed, target }) {
  const { participationRate: share, profitReserveRelease: release } = fund;
  const scale = reserves > 0 ? (reserves + reserved) / reserves : 0;
  const loss = fund.latentLossProvision === undefined ? plus(-latent) : 0;
  const gainAt = (alpha) => realised + alpha * plus(latent) - (1 - alpha) * loss;
  const distributable = (alpha, rho) => income + rho * (reserved + plus(gainAt(alpha))) - plus(-gainAt(alpha));
  const alpha = bisect((trial) => share * distributable(trial, release), scale * target, 0, 1);
  const gain = gainAt(alpha);
  if (reserves === 0) return { gain, toReserves: 0, nowReserved: 0, added: 0 };
  const rho = share * distributable(1, release) < scale * guaranteed ? 1 : release;
  const credited = Math.max(share * distributable(alpha, rho), scale * guaranteed);
  const onReserved = credited - credited / scale;
  const nowReserved = onReserved + (1 - rho) * (reserved + plus(gain));
  return { gain, toReserves: credited / scale, nowReserved, added: plus(gain) + plus(onReserved) };
}

/** The same for `'target'`. */
function creditTarget(fund, { income, realised, latent, reserved, guaranteed, target }) {
  const shareAt = (alpha) => fund.participationRate * (income + realised + alpha * plus(latent));
  const released = fund.profitReserveRelease * reserved;
  const alpha = bisect(shareAt, plus(target - released), 0, 1);
  const added = plus(shareAt(alpha));
  const toReserves = Math.max(guaranteed, Math.min(target, added + released));
  return { gain: realised + alpha * plus(latent), toReserves, nowReserved: plus(reserved + added - toReserves), added };
}

/**
 * Own funds and best estimate on one path. The fund holds one equity line and bonds of whole maturities. A stress may
 * change lapses, or death rates in proportion.
 */
export function projectPolicyByPolicy(fund, path, stress = {}) {
  const { ladderYears, participationRate: share, allocation } = fund;
  const all = policiesOf(fund, stress);
  const policies = all.filter(({ credit }) => credit);
  const mass = stress.lapses?.discontinuance === 'paidUp' ? 0 : (stress.lapses?.mass ?? 0);
  const lines = fund.assets.bonds.map(openLine);
  const [{ dividendYield = 0, ...equity }] = fund.assets.equities;
  const afterTax = 1 - (fund.capitalisationTaxRate ?? 0);
  let vintages = [fund.profitSharingReserve ?? 0].flat();
  let [held, ladder, bondBook] = [1, 0, sum(fund.assets.bonds, (line) => line.bookValue)];
  let coupons = upTo(ladderYears).map((years) => par(0.02, years));
  let [capitalisation, provision] = [fund.capitalisationReserve ?? 0, fund.latentLossProvision ?? 0];
  let [ownFunds, bestEstimate, debit] = [0, 0, fund.legalMinimum?.debitBalance ?? 0];
  let last = { index: 1, rate: 0.02, deflator: 1, prices: 1 };

  for (const { year, deflator, equityIndex: index, shortRate: rate } of path) {
    const timing = {
      start: last.deflator / deflator,
      end: 1,
      prices: last.prices * (1 + INFLATION),
      pricesBefore: last.prices,
    };
    const now = { year, isClosing: year === fund.horizon, index, rate, deflator, ...timing };
    now.units = growUnits(fund, last, now);
    const books = payPolicies(fund, all, now, mass);
    const { interest, loadings, expenses, opening } = books.shared;
    const technical = loadings - expenses;
    const reserves = sum(policies, (policy) => policy.reserve);
    const reserved = sum(vintages);
    // The part of the investment result that the other lines have earned.
    const apart = books.backed && books.backed / (books.backed + opening + reserved);
    const dividends = ((equity.marketValue * index) / last.index) * dividendYield;
    equity.marketValue = (equity.marketValue * index) / last.index - dividends;
    const received = held * sum(lines, (line) => line.flows[year - 1] ?? 0);
    const released =
      held *
      sum(lines, (line) => (year <= line.maturity) * line.amortisation + (year === line.maturity) * line.redemption);
    const [coupon, due] = [(ladder * sum(coupons)) / ladderYears, ladder / ladderYears];
    coupons = [...coupons.slice(1), par(rate, ladderYears)];
    const lineValue =
      held * sum(lines, (line) => sum(line.flows.slice(year), (flow, i) => flow * zeroPrice(rate, i + 1)));
    const bonds =
      lineValue + due * sum(coupons.slice(0, -1), (c, i) => c * annuity(rate, i + 1) + zeroPrice(rate, i + 1));
    const managed = dividends + received + coupon + due + bonds + equity.marketValue - books.overdraft * now.start;
    const managing = (fund.costs?.investment ?? 0) * managed;
    const total = managed - managing - books.outflow + books.fromUnits;
    const reserveGrowth = capitalisation - (fund.capitalisationReserve ?? 0);
    const reserveInterest = reserveGrowth * (1 / zeroPrice(last.rate, 1) - 1);
    let earned = dividends + received - released + coupon - managing - books.overdraft * (now.start - 1);
    bondBook -= due + released;
    last = now;
    bestEstimate += books.overdraft + deflator * (books.outflow + managing);
    ownFunds += deflator * books.recovered;

    if (now.isClosing) {
      earned += provision - plus(bondBook - bonds - capitalisation / afterTax) + equity.marketValue - equity.bookValue;
      const financial = (1 - apart) * earned - interest;
      const own = share * financial + (fund.crediting === 'target' ? 1 : share) * reserved;
      const shared = Math.max(own, reserved + legalLeast(fund, financial + interest, technical) - debit - interest);
      const average = reserves && Math.max(shared / (reserves + reserved), costAt(policies, -1) / reserves);
      const rates = ratesFor(policies, average * reserves);
      const paid = average * reserved + sum(policies, (policy, at) => policy.payOut(rates[at]));
      return {
        ownFunds: ownFunds + deflator * (total - paid + reserveGrowth + reserveInterest),
        bestEstimate: bestEstimate + deflator * paid,
      };
    }

    const [equityTarget, bondTarget] = [allocation.equity * total, (1 - allocation.equity) * total];
    const equityKept = Math.min(1, equityTarget / equity.marketValue);
    const realised = (1 - equityKept) * (equity.marketValue - equity.bookValue);
    equity.bookValue = equity.bookValue * equityKept + plus(equityTarget - equity.marketValue);
    equity.marketValue = equityTarget;
    const [bondsKept, bought] = [Math.min(1, bondTarget / (bonds + due)), plus(bondTarget - bonds - due)];
    const afterGain = capitalisation + afterTax * (1 - bondsKept) * (bonds - bondBook);
    if (bought > 0) coupons = coupons.map((c, i) => (ladder * c + bought * par(rate, i + 1)) / (ladder + bought));
    [bondBook, ladder, held] = [(bondBook + due) * bondsKept + bought, ladder * bondsKept + bought, held * bondsKept];
    earned -= plus(-afterGain) / afterTax;
    const latent = equity.marketValue - equity.bookValue;
    if (fund.latentLossProvision !== undefined) {
      const needed = Math.min(provision + plus(-latent) / 3, plus(-latent));
      [earned, provision] = [earned + provision - needed, needed];
    }

    const { gain, added, ...allotted } = (fund.crediting === 'target' ? creditTarget : creditShare)(fund, {
      income: (1 - apart) * earned - interest,
      realised: (1 - apart) * realised,
      latent: (1 - apart) * latent,
      reserves,
      reserved,
      guaranteed: costAt(policies, -1),
      target: sum(policies, (policy) => policy.reserve * (Math.max(rate, policy.floor) + policy.loading)),
    });
    let { toReserves, nowReserved } = allotted;
    const wholeGain = apart < 1 ? gain / (1 - apart) : realised;
    equity.bookValue += wholeGain - realised;
    const least = legalLeast(fund, (1 - apart) * earned + gain, technical) - debit;
    const topUp = reserves && plus(least - (interest + toReserves + nowReserved - reserved));
    if (fund.legalMinimum?.debitBalance !== undefined) debit = plus(-least);
    nowReserved += topUp;
    const margin = earned + wholeGain + technical + books.result - interest - toReserves - (nowReserved - reserved);
    // What was released comes off the oldest vintages, and what is then too old is credited.
    vintages = [added + topUp, ...vintages];
    for (let age = vintages.length - 1, used = sum(vintages) - nowReserved; age >= 0; age--) {
      const taken = Math.min(used, vintages[age]);
      [vintages[age], used] = [vintages[age] - taken, used - taken];
    }
    toReserves += sum(vintages.splice(fund.profitReserveYears ?? vintages.length));
    for (const [at, credited] of ratesFor(policies, toReserves).entries()) policies[at].credit(credited, rate);

    const setAside = plus(afterGain) - capitalisation;
    const leaving = margin + setAside / afterTax;
    const slice = plus(leaving) / (equity.bookValue + bondBook);
    const growth = 1 - slice + plus(-leaving) / total;
    equity.bookValue = equity.bookValue * (1 - slice) + allocation.equity * plus(-leaving);
    bondBook = bondBook * (1 - slice) + (1 - allocation.equity) * plus(-leaving);
    [equity.marketValue, ladder, held, capitalisation] = [
      equity.marketValue * growth,
      ladder * growth,
      held * growth,
      plus(afterGain),
    ];
    ownFunds += deflator * (reserveInterest + slice * total - plus(-leaving) - setAside);
  }
}
