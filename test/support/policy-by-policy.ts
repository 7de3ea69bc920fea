// A plain projection of a fund, one policy and one bond at a time, that shares no code with the engine.
// It runs on the benchmark market, where the short rate is the Vasicek factor, along the path of a trace.

const sum = (items, of = (item) => item) => items.reduce((total, item, index) => total + of(item, index), 0);
const plus = (value) => Math.max(value, 0);
const upTo = (count) => Array.from({ length: count }, (_, i) => i + 1);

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

function payPolicies(fund, policies, year) {
  const paid = { benefits: 0, interest: 0, expenses: 0, premiums: 0, loadings: 0 };
  for (const policy of policies.filter(({ term = Infinity }) => term >= year)) {
    const stated =
      year <= (policy.guaranteeYears ?? Infinity) ? policy.guaranteedRate : (policy.laterGuaranteedRate ?? 0);
    policy.floor = stated - (policy.guaranteeBasis === 'gross' ? policy.reserveLoading : 0);
    paid.expenses +=
      policy.inForce *
      (policy.count ?? 1) *
      (policy.expensePerPolicy ?? 0) *
      (1 + (fund.expenseInflation ?? 0)) ** year;
    policy.newMoney = 0;
    if (year < fund.horizon) {
      const table = fund.mortality?.[policy.sex] ?? fund.mortality;
      const death = table ? table.deathRates[policy.age + year - 1 - table.firstAge] : 0;
      const lapse =
        policy.lapseRate ?? fund.lapseTable[Math.min(policy.seniority + year - 1, fund.lapseTable.length - 1)];
      const structural = 1 - (1 - death) * (1 - lapse);
      const matures = year === policy.term;
      const exits = matures ? structural : Math.min(1, structural + policy.dynamic);
      const interest = policy.reserve * policy.floor * (exits / 2 + (matures ? 1 - exits : 0));
      const staying = matures ? 0 : 1 - exits;
      paid.benefits += policy.reserve * (1 - staying) + interest;
      paid.interest += interest;
      policy.reserve *= staying;
      policy.inForce *= staying;
      const premium = policy.inForce * (policy.premium ?? 0);
      policy.newMoney = premium * (1 - (policy.premiumLoading ?? 0));
      paid.premiums += premium;
      paid.loadings += premium - policy.newMoney;
    }
    paid.loadings += policy.reserve * policy.reserveLoading;
  }
  return paid;
}

/** What crediting this common rate costs, before loadings. */
const costAt = (policies, common) =>
  sum(policies, (policy) => policy.reserve * Math.max(common, policy.floor + policy.reserveLoading));

function creditPolicies(fund, policies, amount, competitor) {
  const common = bisect((rate) => costAt(policies, rate), amount, -1, 50);
  for (const policy of policies) {
    const rate = Math.max(common - policy.reserveLoading, policy.floor);
    policy.reserve = policy.reserve * (1 + rate) + policy.newMoney;
    policy.newMoney = 0;
    const { trigger, saturation, maximum } = fund.dynamicLapse ?? { trigger: 0, saturation: -1, maximum: 0 };
    policy.dynamic = maximum * Math.min(1, plus((trigger - rate + competitor) / (trigger - saturation)));
  }
}

function legalLeast({ legalMinimum }, financial, technical) {
  return legalMinimum
    ? legalMinimum.financial * financial + (technical > 0 ? legalMinimum.technical : 1) * technical
    : -Infinity;
}

/** Own funds and best estimate on one path. The fund holds one equity line and bonds of whole maturities. */
export function projectPolicyByPolicy(fund, path) {
  const { ladderYears, participationRate: share, profitReserveRelease: release, allocation } = fund;
  const policies = fund.modelPoints.map((point) => ({ reserveLoading: 0, ...point, inForce: 1, dynamic: 0 }));
  const lines = fund.assets.bonds.map(openLine);
  const [{ dividendYield = 0, ...equity }] = fund.assets.equities;
  let vintages = [fund.profitSharingReserve ?? 0].flat();
  let [held, ladder, bondBook] = [1, 0, sum(fund.assets.bonds, (line) => line.bookValue)];
  let coupons = upTo(ladderYears).map((years) => par(0.02, years));
  let capitalisation = fund.capitalisationReserve ?? 0;
  let [ownFunds, bestEstimate, index, lastRate] = [0, 0, 1, 0.02];

  for (const { year, deflator, equityIndex, shortRate: rate } of path) {
    const paid = payPolicies(fund, policies, year);
    const technical = paid.loadings - paid.expenses;
    const reserves = sum(policies, (policy) => policy.reserve);
    const reserved = sum(vintages);
    const dividends = ((equity.marketValue * equityIndex) / index) * dividendYield;
    equity.marketValue = (equity.marketValue * equityIndex) / index - dividends;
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
    const total =
      dividends + received + coupon + due + bonds + equity.marketValue + paid.premiums - paid.expenses - paid.benefits;
    const reserveGrowth = capitalisation - (fund.capitalisationReserve ?? 0);
    const reserveInterest = reserveGrowth * (1 / zeroPrice(lastRate, 1) - 1);
    let income = dividends + received - released + coupon - paid.interest;
    bondBook -= due + released;
    [index, lastRate] = [equityIndex, rate];
    bestEstimate += deflator * (paid.benefits + paid.expenses - paid.premiums);

    if (year === fund.horizon) {
      const financial = income - plus(bondBook - bonds - capitalisation) + equity.marketValue - equity.bookValue;
      const shared = Math.max(share * (financial + reserved), reserved + legalLeast(fund, financial, technical));
      const average = Math.max(shared / (reserves + reserved), costAt(policies, -1) / reserves);
      const last = reserves + average * (reserves + reserved) - paid.loadings;
      return {
        ownFunds: ownFunds + deflator * (total - last + reserveGrowth + reserveInterest),
        bestEstimate: bestEstimate + deflator * last,
      };
    }

    const [equityTarget, bondTarget] = [allocation.equity * total, (1 - allocation.equity) * total];
    const equityKept = Math.min(1, equityTarget / equity.marketValue);
    const realised = (1 - equityKept) * (equity.marketValue - equity.bookValue);
    equity.bookValue = equity.bookValue * equityKept + plus(equityTarget - equity.marketValue);
    equity.marketValue = equityTarget;
    const [bondsKept, bought] = [Math.min(1, bondTarget / (bonds + due)), plus(bondTarget - bonds - due)];
    const afterGain = capitalisation + (1 - bondsKept) * (bonds - bondBook);
    if (bought > 0) coupons = coupons.map((c, i) => (ladder * c + bought * par(rate, i + 1)) / (ladder + bought));
    [bondBook, ladder, held] = [(bondBook + due) * bondsKept + bought, ladder * bondsKept + bought, held * bondsKept];
    income -= plus(-afterGain);

    const scale = (reserves + reserved) / reserves;
    const minimum = scale * costAt(policies, -1);
    const target =
      scale * sum(policies, (policy) => policy.reserve * (Math.max(rate, policy.floor) + policy.reserveLoading));
    const latent = equity.marketValue - equity.bookValue;
    const gainAt = (alpha) => realised + alpha * plus(latent) - (1 - alpha) * plus(-latent);
    const distributable = (alpha, rho) => income + rho * (reserved + plus(gainAt(alpha))) - plus(-gainAt(alpha));
    const alpha = bisect((trial) => share * distributable(trial, release), target, 0, 1);
    const rho = share * distributable(1, release) < minimum ? 1 : release;
    const credited = Math.max(share * distributable(alpha, rho), minimum);
    equity.bookValue += gainAt(alpha) - realised;
    let toReserves = credited / scale;
    const onReserved = credited - toReserves;
    let nowReserved = onReserved + (1 - rho) * (reserved + plus(gainAt(alpha)));
    const topUp = plus(
      legalLeast(fund, income + paid.interest + gainAt(alpha), technical) -
        (paid.interest + toReserves + nowReserved - reserved),
    );
    nowReserved += topUp;
    // What was released comes off the oldest vintages, and what is then too old is credited.
    vintages = [plus(gainAt(alpha)) + plus(onReserved) + topUp, ...vintages];
    for (let age = vintages.length - 1, used = sum(vintages) - nowReserved; age >= 0; age--) {
      const taken = Math.min(used, vintages[age]);
      [vintages[age], used] = [vintages[age] - taken, used - taken];
    }
    toReserves += sum(vintages.splice(fund.profitReserveYears ?? vintages.length));
    creditPolicies(fund, policies, toReserves, rate);

    const margin = distributable(alpha, rho) - credited + technical - topUp;
    const leaving = margin + plus(afterGain) - capitalisation;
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
    ownFunds += deflator * (margin + reserveInterest + slice * total - plus(leaving));
  }
}
