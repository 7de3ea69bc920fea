// Each kind of contract, one policy at a time, for policy-by-policy.ts. A policy's `pay` adds its year to the books,
// and one that shares profit leaves in `reserve` what is to be credited.

export const sum = (items, of = (item) => item) => items.reduce((total, item, index) => total + of(item, index), 0);
export const plus = (value) => Math.max(value, 0);
export const upTo = (count) => Array.from({ length: count }, (_, i) => i + 1);
export const inYear = (byYear, index) => (Array.isArray(byYear) ? byYear[Math.min(index, byYear.length - 1)] : byYear);

function remembered(of) {
  const known = [];
  return (year) => {
    known[year] ??= of(year);
    return known[year];
  };
}

function tableRate(table, age, seniority, calendarYear) {
  if (table.kind === 'improvedTable') {
    const rate = tableRate(table.table, age, seniority);
    const improvement = inYear(table.scale.rates[0], age - table.scale.firstAge);
    return rate === 1 ? 1 : rate * (1 - improvement) ** (calendarYear - table.baseYear);
  }
  if (table.kind === 'periodTable') return table.deathRates[age - table.firstAge] ?? 1;
  return table.selectRates[age - seniority - table.firstAge]?.[seniority] ?? tableRate(table.ultimate, age);
}

/** A life's death rate in a year from 1. */
function deathsOf(fund, list, { age, sex, seniority = 0, mortalityTable = list, mortalityFactor = 1 }, stress = {}) {
  const tables = fund.mortalityTables?.[mortalityTable] ?? fund.mortality;
  const factor = mortalityFactor * (1 + (stress.mortality?.relative ?? 0));
  return remembered((year) => {
    if (!tables) return 0;
    const rate = tableRate(tables[sex] ?? tables, age + year - 1, seniority + year - 1, fund.valuationYear + year - 1);
    return rate === 1 ? 1 : Math.min(1, rate * factor);
  });
}

/** What points of every list have in common. */
function termsOf(fund, list, point, stress) {
  const { relative = 0, mass = 0, discontinuance } = stress.lapses ?? {};
  const canLeave = point.canSurrender !== false;
  const lapseFactor = canLeave ? (point.lapseFactor ?? 1) * (1 + relative) : 0;
  const tableLapse = (past) => {
    const { lapseTableByAge: byAge, lapseTable = 0 } = fund;
    return inYear(
      byAge ? inYear(byAge.lapseRates, point.age + past - byAge.firstAge) : lapseTable,
      point.seniority + past,
    );
  };
  return {
    deathIn: deathsOf(fund, list, point, stress),
    lapseIn: (year) => Math.min(1, lapseFactor * (inYear(point.lapseRate, year - 1) ?? tableLapse(year - 1))),
    chargeIn: (year) => (year <= (point.surrenderChargeYears ?? year) ? (point.surrenderCharge ?? 0) : 0),
    /** At a date, by which prices are at `prices`. */
    costAt: (date, prices) =>
      (point.count ?? 1) *
      (point.expensePerPolicy ?? 0) *
      (1 + (fund.expenseInflation ?? 0)) ** date *
      (fund.expensesFollowInflation ? prices : 1),
    lapseFactor,
    withdrawals: (point.withdrawalRate ?? 0) * (1 + relative),
    mass: canLeave && discontinuance !== 'paidUp' ? mass : 0,
  };
}

/** The expense of a year that is set as it starts. */
const openingCost = (fund, { costAt }, { year, start, end, pricesBefore }) =>
  costAt(year - 1, pricesBefore) * (fund.expenseTiming === 'advance' ? start : end);

/** Units by fund. Whatever is sold, and the managers' rebates, come to the insurer, who then pays the policyholder. */
function unitAccount({ account = 0, mix = { equity: 1 } }) {
  const held = Object.entries(mix).map(([name, share]) => ({ name, share, units: account * share }));
  const worth = (now, price) => sum(held, ({ name, units }) => units * now.units[name][price]);
  return {
    worth,
    sell(share, now, books, price = 'price') {
      const proceeds = share * worth(now, price);
      for (const holding of held) holding.units *= 1 - share;
      books.fromUnits += proceeds;
      return proceeds;
    },
    buy(amount, now, books) {
      const value = worth(now, 'price');
      for (const holding of held)
        holding.units += amount * (value > 0 ? holding.units / value : holding.share / now.units[holding.name].price);
      books.fromUnits -= amount;
    },
    /** Takes the year's mass lapse, charges and fee, and returns what is left. */
    open({ fee = 0, commission = 0 }, { mass, chargeIn }, now, books) {
      books.units.opening += worth(now, 'before');
      if (now.year === 1) books.units.benefits += this.sell(mass, now, books, 'early') * (1 - chargeIn(1));
      books.fromUnits += worth(now, 'charge');
      books.units.expenses += worth(now, 'charge') - worth(now, 'rebate') + commission * worth(now, 'price');
      this.sell(fee, now, books);
      return worth(now, 'price');
    },
  };
}

/** Savings are multi-support contracts with no units, but for their mass lapse, which is paid today on an overdraft. */
function savings(fund, list, point, stress) {
  const terms = termsOf(fund, list, point, stress);
  const { unitPremiumShare = 0, switchToUnits = 0, switchToEuro = 0, term = Infinity } = point;
  const units = unitAccount(list === 'multiSupport' ? point : { mix: {} });
  let [inForce, dynamic, newMoney] = [1 - terms.mass, point.dynamicLapseRate ?? 0, 0];
  return {
    reserve: point.reserve,
    loading: point.reserveLoading ?? 0,
    floor: 0,
    pay(now, books) {
      const { year, start, isClosing } = now;
      const { shared } = books;
      if (year > term) return;
      const stated = year <= (point.guaranteeYears ?? year) ? point.guaranteedRate : (point.laterGuaranteedRate ?? 0);
      this.floor = stated - (point.guaranteeBasis === 'gross' ? this.loading : 0);
      const inUnits = units.worth(now, 'before');
      const onUnits = inUnits && inUnits / (inUnits + this.reserve);
      const [charge, leaving] = [terms.chargeIn(year), year === 1 ? terms.mass * this.reserve : 0];
      if (list === 'modelPoints') books.overdraft += leaving;
      else {
        shared.opening += leaving;
        shared.benefits += leaving * start;
        shared.interest += leaving * (start - 1);
      }
      this.reserve -= leaving;
      shared.benefits -= leaving * start * charge;
      shared.loadings += leaving * start * charge;
      shared.opening += this.reserve;
      const cost = inForce * terms.costAt(year, now.prices);
      shared.expenses += cost * (1 - onUnits) + this.reserve * (point.reserveCommission ?? 0);
      books.units.expenses += cost * onUnits;
      const value = units.open(point, terms, now, books);
      if (isClosing) {
        books.units.benefits += units.sell(1, now, books);
        shared.loadings += this.reserve * this.loading;
        return;
      }

      const alive = 1 - terms.deathIn(year);
      const extra = year === term ? 0 : dynamic * terms.lapseFactor;
      const lapsing = Math.min(alive, plus(alive * terms.lapseIn(year) + extra));
      const reachingEnd = (alive - lapsing) * (1 - terms.withdrawals);
      const [staying, charged] = [year === term ? 0 : reachingEnd, charge * (alive - reachingEnd)];
      const interest = this.reserve * this.floor * ((1 - reachingEnd) / 2 + reachingEnd - staying);
      shared.benefits += this.reserve * (1 - staying - charged) + interest;
      shared.interest += interest;
      shared.loadings += this.reserve * charged;
      books.units.benefits += units.sell(1 - staying, now, books) - value * charged;
      inForce *= year === term ? 0 : alive - lapsing;

      const switching = this.reserve * staying * switchToUnits;
      const [toUnits, toEuros] = [switching * (1 + this.floor), units.sell(switchToEuro, now, books)];
      this.reserve = this.reserve * staying - switching;
      shared.interest += toUnits - switching;
      shared.loadings += this.reserve * this.loading;
      books.switched += toUnits - toEuros;
      const premium = year <= (point.premiumYears ?? year) ? inForce * (point.premium ?? 0) : 0;
      const net = premium * (1 - (point.premiumLoading ?? 0));
      for (const [line, share] of [
        [shared, 1 - unitPremiumShare],
        [books.units, unitPremiumShare],
      ]) {
        line.premiums += share * premium;
        line.expenses += share * premium * (point.premiumCommission ?? 0);
      }
      shared.loadings += (1 - unitPremiumShare) * (premium - net);
      units.buy(toUnits + net * unitPremiumShare, now, books);
      newMoney = toEuros + net * (1 - unitPremiumShare);
    },
    credit(rate, competitor) {
      this.reserve = this.reserve * (1 + rate) + newMoney;
      newMoney = 0;
      const ramp = (side) =>
        side
          ? side.maximum * Math.min(1, plus((rate - competitor - side.trigger) / (side.saturation - side.trigger)))
          : 0;
      dynamic = ramp(fund.dynamicLapse) - ramp(fund.dynamicLapse?.fall);
    },
    payOut(rate) {
      return this.reserve * (1 + rate);
    },
  };
}

function unitLinked(fund, list, point, stress) {
  const terms = termsOf(fund, list, point, stress);
  const { deathFloor = 0, maturityFloor = 0, rollUp = 0, term = Infinity } = point;
  const units = unitAccount(point);
  let [inForce, floors] = [1 - terms.mass, 1 - terms.mass];
  return {
    pay(now, books) {
      const { year } = now;
      if (year > term) return;
      const value = units.open(point, terms, now, books);
      const [death, isLast] = [terms.deathIn(year), year === term || now.isClosing];
      floors *= 1 + rollUp;
      books.units.expenses += inForce * openingCost(fund, terms, now);
      books.units.benefits += death * Math.max(value, floors * deathFloor);
      const kept = isLast ? 0 : (1 - terms.lapseIn(year)) * (1 - terms.withdrawals);
      books.units.benefits +=
        (1 - death) *
        (isLast ? Math.max(value, floors * maturityFloor) : value * (1 - kept) * (1 - terms.chargeIn(year)));
      units.sell(1 - (1 - death) * kept, now, books);
      floors *= (1 - death) * kept;
      inForce *= (1 - death) * (1 - terms.lapseIn(year));
    },
  };
}

/**
 * An annuity or an assurance. `flowsIn(now, bonus)` moves it on a year, and gives what it pays and receives then, and
 * its reserve and the value of its benefits at the year's end as functions of its bonuses.
 */
function traditional(fund, list, point, opening, flowsIn) {
  const { technicalRate = 0, profitSharing } = point;
  let [bonus, reserve, benefitValue] = [1, opening, 0];
  const policy = {
    outlasts: true,
    pay(now, books) {
      const { early = 0, benefits, bonuses, premiums = 0, expenses, ...later } = flowsIn(now, bonus);
      const line = profitSharing ? books.shared : books.other;
      const guaranteed = now.start * early + now.end * benefits;
      line.benefits += guaranteed + now.end * bonuses;
      line.premiums += now.start * premiums;
      line.expenses += expenses;
      for (const [index, { covers, share, commission = 0 }] of fund.reinsurance?.entries() ?? [])
        if (covers?.includes(list)) books.due[index] += share * (guaranteed - now.start * premiums * (1 - commission));
      if (now.year > fund.horizon) return;
      line.opening += reserve;
      if (profitSharing) {
        // What is not left to be credited has earned the technical rate, and whatever it does not pay for is a margin.
        this.reserve = later.reserve / (1 + technicalRate);
        const used = reserve + premiums - early - this.reserve;
        line.interest += used * technicalRate - (premiums - early) * (now.start - 1);
        line.loadings += used * (1 + technicalRate) - benefits - bonuses;
      } else line.reserve += later.reserve;
      ({ reserve, benefitValue } = later);
    },
  };
  if (!profitSharing) return policy;
  return Object.assign(policy, {
    floor: technicalRate,
    loading: 0,
    credit(rate) {
      reserve = this.reserve * (1 + rate);
      if (benefitValue > 0) bonus += (this.reserve * (rate - technicalRate)) / benefitValue;
    },
    payOut(rate) {
      return this.reserve * (rate - technicalRate);
    },
  });
}

const LIFETIME = 110;

function annuity(fund, list, point, stress) {
  const { firstPaymentYear: first = 1, lastPaymentYear: last = LIFETIME, indexation = 0, reversion = 0 } = point;
  const { firstAlone = 0, secondAlone = 0, secondAge, secondSex, technicalRate = 0 } = point;
  const terms = termsOf(fund, list, point, stress);
  const lives = (shock) =>
    [point, { ...point, age: secondAge ?? point.age, sex: secondSex ?? point.sex }].map((life) =>
      deathsOf(fund, list, life, shock),
    );
  const [basis, actual] = [lives(), lives(stress)];
  const aYearOn = ([both, one, other], [firstDeaths, secondDeaths], year) => {
    const [p, r] = [1 - firstDeaths(year), 1 - secondDeaths(year)];
    return [both * p * r, one * p + both * p * (1 - r), other * r + both * (1 - p) * r];
  };
  const isLinked = indexation === 'inflation';
  const dueAt = (date, [both, one, other]) =>
    date < first || date > last
      ? 0
      : point.amount * (isLinked ? 1 : (1 + indexation) ** (date - first)) * (both + one + reversion * other);
  const valueAt = (date, alive) =>
    date >= last
      ? 0
      : ((next) => (dueAt(date + 1, next) + valueAt(date + 1, next)) / (1 + technicalRate))(
          aYearOn(alive, basis, date + 1),
        );
  let alive = secondAge === undefined ? [0, 1, 0] : [1 - firstAlone - secondAlone, firstAlone, secondAlone];
  return traditional(fund, list, point, dueAt(0, alive) + valueAt(0, alive), (now, bonus) => {
    const { year } = now;
    const [early, index] = [year === 1 ? dueAt(0, alive) : 0, isLinked ? now.prices : 1];
    const expenses = year <= last ? sum(alive) * openingCost(fund, terms, now) : 0;
    alive = aYearOn(alive, actual, year);
    const [benefits, benefitValue] = [
      index * dueAt(year, alive),
      year > fund.horizon ? 0 : index * valueAt(year, alive),
    ];
    return { early, benefits, bonuses: (bonus - 1) * benefits, expenses, benefitValue, reserve: bonus * benefitValue };
  });
}

function protection(fund, list, point, stress) {
  const { term = LIFETIME, deathBenefit = 0, maturityBenefit = 0, loanRate, premium = 0, premiumYears = term } = point;
  const { technicalRate = 0, surrenderValues, surrenderShare = 0, boundary = term, isPaidUp } = point;
  const [terms, basis] = [termsOf(fund, list, point, stress), deathsOf(fund, list, point)];
  const instalments = (years) => sum(upTo(years), (year) => (1 + loanRate) ** -year);
  const coverIn = remembered(
    (year) => deathBenefit * (loanRate === undefined ? 1 : instalments(term - year + 1) / instalments(term)),
  );
  const valuesAt = remembered((date) => {
    let [benefits, premiums, weight] = [0, 0, 1];
    for (let year = date + 1; year <= term && weight > 0; year++) {
      if (year <= premiumYears) premiums += weight * premium * (1 - (point.premiumLoading ?? 0));
      benefits += (weight * basis(year) * coverIn(year)) / (1 + technicalRate);
      weight *= (1 - basis(year)) / (1 + technicalRate);
    }
    return { benefits: benefits + weight * maturityBenefit, premiums };
  });
  const whileInForce = (date, bonus) => {
    const { benefits, premiums } = valuesAt(date);
    const reserve = plus(bonus * benefits - premiums);
    const surrender = surrenderValues ? bonus * inYear(surrenderValues, date) : surrenderShare * reserve;
    return { benefits, surrender, reserve: Math.max(reserve, surrender) };
  };
  const today = whileInForce(0, 1);
  const stops = isPaidUp && premium > 0 && premiumYears > 0;
  const level = stops ? Math.min(1, today.reserve / today.benefits) : 1;
  // A paid-up policy's surrender value is the same share of its reserve as it would have been.
  const at = (date, bonus) => {
    const own = whileInForce(date, bonus);
    if (!stops) return own;
    const reserve = level * bonus * own.benefits;
    return {
      benefits: level * own.benefits,
      reserve,
      surrender: own.reserve && (reserve * own.surrender) / own.reserve,
    };
  };
  let inForce = level > 0 ? 1 - terms.mass : 0;
  return traditional(fund, list, point, today.reserve, (now, bonus) => {
    const { year } = now;
    const early = year === 1 ? terms.mass * today.surrender : 0;
    if (inForce === 0) return { early, benefits: 0, bonuses: 0, expenses: 0, reserve: 0, benefitValue: 0 };
    const premiums = year <= premiumYears && !stops ? inForce * premium : 0;
    const expenses = inForce * openingCost(fund, terms, now) + now.start * premiums * (point.premiumCommission ?? 0);
    const dying = inForce * terms.deathIn(year);
    const leaving = (inForce - dying) * (year < Math.min(term, boundary) ? terms.lapseIn(year) : 1);
    inForce = inForce - dying - leaving;
    const paidWith = (own) =>
      dying * level * own * coverIn(year) +
      leaving * (year === term ? level * own * maturityBenefit : at(year, own).surrender);
    const { reserve, benefits } = at(year, bonus);
    const paid = { early, benefits: paidWith(1), bonuses: paidWith(bonus) - paidWith(1), premiums, expenses };
    return { ...paid, reserve: inForce * reserve, benefitValue: inForce * benefits };
  });
}

function given(
  { horizon },
  _list,
  { cashFlows, bestEstimate, duration, reserve = plus(bestEstimate ?? sum(cashFlows)) },
) {
  let [owed, held] = [bestEstimate, reserve];
  return {
    outlasts: Boolean(cashFlows),
    pay({ year, start, end }, { outside }) {
      if (cashFlows) outside.benefits += end * (cashFlows[year - 1] ?? 0);
      if (year > horizon) return;
      outside.opening += held;
      if (cashFlows) held = (reserve * sum(cashFlows.slice(year), Math.abs)) / sum(cashFlows, Math.abs);
      else {
        const paid = year === horizon ? 1 : 1 / duration;
        outside.benefits += owed * start * paid;
        [owed, held] = [owed * start * (1 - paid), held * start * (1 - paid)];
      }
      outside.reserve += held;
    },
  };
}

function custom(fund, { name, contract }, point, stress) {
  const terms = termsOf(fund, name, point, stress);
  const state = { ...point.state };
  let [inForce, reserve] = [1 - terms.mass, point.reserve];
  return {
    pay(now, { other }) {
      const { year, start, rate } = now;
      if (year > point.term) return;
      const paid = { death: 0, survival: 0, surrender: 0, maturity: 0, premium: 0, reserve: 0 };
      const growth = Object.fromEntries(
        Object.entries(now.units).map(([key, unit]) => [key, unit.price / unit.before]),
      );
      contract(state, paid, {
        year,
        discount: 1 / start,
        shortRate: rate,
        inflation: now.prices / now.pricesBefore,
        growth,
      });
      const [count, death, isLast] = [inForce * (point.count ?? 1), terms.deathIn(year), year === point.term];
      const onLeaving = isLast ? paid.maturity : terms.lapseIn(year) * paid.surrender;
      const staying = isLast ? 0 : (1 - death) * (1 - terms.lapseIn(year));
      if (year === 1) other.benefits += terms.mass * (point.surrenderValue ?? point.reserve) * start;
      other.benefits += count * (death * paid.death + (1 - death) * (paid.survival + onLeaving));
      other.expenses += inForce * terms.costAt(year, now.prices);
      other.premiums += count * staying * paid.premium;
      other.opening += reserve;
      [inForce, reserve] = [inForce * staying, count * staying * paid.reserve];
      other.reserve += reserve;
    },
  };
}

const AMOUNTS = ['reserve', 'account', 'premium', 'deathBenefit', 'maturityBenefit', 'surrenderValues'];

/** The policies of a point that go on paying, and those that are made paid-up. */
function byPayment(point, { lapses }) {
  if (lapses?.discontinuance !== 'paidUp' || !point.premium) return [point];
  const part = (share) => ({
    ...point,
    count: (point.count ?? 1) * share,
    ...Object.fromEntries(
      AMOUNTS.filter((key) => key in point).map((key) => [
        key,
        point[key].map?.((value) => value * share) ?? point[key] * share,
      ]),
    ),
  });
  const stopped = { ...part(lapses.mass), isPaidUp: true, ...('reserve' in point && { premium: 0 }) };
  return lapses.mass < 1 ? [part(1 - lapses.mass), stopped] : [stopped];
}

export function policiesOf(fund, stress) {
  const kinds = {
    modelPoints: savings,
    multiSupport: savings,
    unitLinked,
    annuities: annuity,
    protection,
    givenLiabilities: given,
  };
  return [
    ...Object.entries(kinds).flatMap(([list, open]) =>
      (fund[list] ?? []).flatMap((point) => byPayment(point, stress)).map((point) => open(fund, list, point, stress)),
    ),
    ...(fund.customProducts ?? []).flatMap((product) =>
      product.points.map((point) => custom(fund, product, point, stress)),
    ),
  ];
}
