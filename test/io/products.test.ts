import * as io from 'solvency-kit/io';
import { describe, expect, test } from 'vitest';
import { lapseRatesAhead } from '../../src/alm/fund/lapse-table.js';
import { expectInputError } from '../support/assertions.js';

const refused = (read, message, field = 'file') => expectInputError(read, field, message);

describe('fields that are read on request', () => {
  const file = 'reserve,guarantee,Surrender charge,commission,Mortality table\n100,0.01,4%,12,TH00';
  const plain = { reserve: 100, guaranteedRate: 0.01 };

  test('their columns are left alone, and the report says what they would fill', () => {
    expect(io.readModelPoints(file)).toEqual({
      modelPoints: [plain],
      emptyCells: {},
      unusedColumns: ['Surrender charge', 'commission', 'Mortality table'],
      skippedRows: [],
      unrequestedFields: { surrenderCharge: 'Surrender charge', mortalityTable: 'Mortality table' },
    });
  });

  test('they neither refuse a file nor choose its header', () => {
    const title = 'withdrawal rate,premium years,mortality table,surrender charge\n\n';
    const odd = `${title}reserve,guarantee,surrender charge,surrender charge\n100,0.01,n/a,250`;
    expect(io.readModelPoints(odd).modelPoints).toEqual([plain]);
  });

  test('an option that names one asks for it, and allFields for all', () => {
    const charged = { ...plain, surrenderCharge: 0.04 };
    for (const options of [{ columns: { surrenderCharge: 'C' } }, { units: { surrenderCharge: 'percent' } }])
      expect(io.readModelPoints(file, options).modelPoints).toEqual([charged]);
    const all = io.readModelPoints(file, { allFields: true });
    expect(all.modelPoints).toEqual([{ ...charged, mortalityTable: 'TH00' }]);
    expect(all).not.toHaveProperty('unrequestedFields');
  });
});

describe('points', () => {
  test('an annuity is indexed by a rate or by inflation', async () => {
    const file =
      'age;sex;amount;indexation;spouse age;spouse sex;reversion\n65;M;1 200,5;1,5%;62;F;60%\n70;F;800;Inflation;;;';
    expect(io.readAnnuities(file).annuities).toEqual([
      { age: 65, sex: 'male', amount: 1200.5, indexation: 0.015, secondAge: 62, secondSex: 'female', reversion: 0.6 },
      { age: 70, sex: 'female', amount: 800, indexation: 'inflation' },
    ]);
    await refused(() => io.readAnnuities('age,amount,indexation\n65,10,2'), /row 2, column C/);
  });

  test('a list has a column for each year, in any order, and ends at its last filled cell', () => {
    const file = `age,sum assured,lapse rate,lapse rate 2,lapse_rate_1,Surrender value 0,surrenderValues[1]
40,1000,,0.05,0.1,20,35\n41,500,0.03,,,7,\n42,900,,,,,`;
    expect(io.readProtection(file).protection).toEqual([
      { age: 40, deathBenefit: 1000, lapseRate: [0.1, 0.05], surrenderValues: [20, 35] },
      { age: 41, deathBenefit: 500, lapseRate: 0.03, surrenderValues: [7] },
      { age: 42, deathBenefit: 900 },
    ]);
  });

  test('columns gives a prefix, a list or one column', () => {
    const file = 'age,sum assured,SV0,SV1,exit\n40,1000,2,3,4';
    const units = { surrenderValues: 'thousands', lapseRate: 'percent' };
    for (const surrenderValues of ['SV', ['C', 'SV1']]) {
      const [point] = io.readProtection(file, { columns: { surrenderValues, lapseRate: 'exit' }, units }).protection;
      expect(point).toMatchObject({ surrenderValues: [2000, 3000], lapseRate: 0.04 });
    }
  });

  test.each([
    ['surrender value 1,surrender value 2', '1,2', /to start at year 0/],
    ['surrender value 0,surrender value 2', '1,2', /1 is missing/],
    ['surrender value 0,surrender value 1', ',2', /row 2, column C .* is empty/],
    ['surrender value,term', '1,2', /needs a year after it/],
    ['lapse rate,lapse rate 1', '0.1,0.2', /beside rates by year/],
    ['lapse rate 1,lapse rate 2', '0.1,5', /column D .* set units.lapseRate to 'percent'/],
  ])('the columns %s with %s are refused', (names, cells, message) =>
    refused(() => io.readProtection(`age,sum assured,${names}\n40,100,${cells}`), message),
  );

  test('a mix has a column for each unit fund', () => {
    const file = 'account,Mix: World shares,mix (bonds),Mixed,GMDB\n100,70%,30%,x,90\n50,,1,y,';
    expect(io.readUnitLinked(file)).toMatchObject({ unusedColumns: ['Mixed'] });
    expect(io.readUnitLinked(file).unitLinked).toEqual([
      { account: 100, mix: { 'World shares': 0.7, bonds: 0.3 }, deathFloor: 90 },
      { account: 50, mix: { bonds: 1 } },
    ]);
    const both = 'reserve,guarantee,account,UC,surrender charge\n80,0,20,1,0.02\n10,0,5,,0';
    const options = { columns: { mix: { shares: 'UC' } }, defaults: { mix: { bonds: 1 } } };
    expect(io.readMultiSupport(both, options).multiSupport).toEqual([
      { reserve: 80, guaranteedRate: 0, account: 20, mix: { shares: 1 }, surrenderCharge: 0.02 },
      { reserve: 10, guaranteedRate: 0, account: 5, mix: { bonds: 1 }, surrenderCharge: 0 },
    ]);
    expect(Object.isFrozen(options.defaults.mix)).toBe(false);
  });

  test('unit funds and the points of a custom product are read', () => {
    expect(io.readUnitFunds('fund,bonds,bond years,issuer,CQS,charge\nb,0.9,5,corporate,A+,0.8%').unitFunds).toEqual([
      { name: 'b', bonds: 0.9, bondYears: 5, issuer: 'corporate', creditStep: 2, charge: 0.008 },
    ]);
    expect(io.readCustomPoints('term,reserve,state account,state.highWater\n5,10,1,2').points).toEqual([
      { term: 5, reserve: 10, state: { account: 1, highWater: 2 } },
    ]);
  });
});

describe('treaties', () => {
  const head = 'kind,reinsurer,CQS,share,covers,attachment,detachment,limit\n';

  test('one file holds both kinds', () => {
    const file = `${head}Quota share,First Re,AA,40%,both,,,\nMass lapse,Second Re,2,,,0.2,0.4,600`;
    expect(io.readTreaties(file).reinsurance).toEqual([
      { kind: 'quotaShare', reinsurer: 'First Re', creditStep: 1, share: 0.4, covers: ['annuities', 'protection'] },
      { kind: 'massLapseCover', reinsurer: 'Second Re', creditStep: 2, attachment: 0.2, detachment: 0.4, limit: 600 },
    ]);
  });

  test("a field that is missing, or is the other kind's, is put down to its cell", async () => {
    await refused(() => io.readTreaties(`${head}quotaShare,R,1,,both,,,`), /row 2, column D .* is missing/);
    await refused(() => io.readTreaties(`${head}quotaShare,R,1,0.4,both,,,5`), /row 2, column H/);
  });
});

describe('given liabilities', () => {
  const flows = { name: 'a', cashFlows: [10, 20], shockedCashFlows: { longevity: [11, 22, 3] } };

  test.each([
    'name,year,cash flow,cash flow longevity,expense\na,2,20,22,1\na,1,10,11,1\na,3,,3,1',
    'name,shock,year,cash flow\na,base,1,10\na,base,2,20\na,Longevity,1,11\na,Longevity,2,22\na,Longevity,3,3',
  ])('shocks are columns or rows: layout %#', (file) => {
    expect(io.readGivenLiabilities(file).givenLiabilities).toEqual([flows]);
  });

  test('best estimates stand beside cash flows, of which one may be the sum of others', () => {
    const file = `name,line of business,year,cash flow,best estimate,duration,loss mass lapse,loss health
run-off,other life,1,10,,,,\nrun-off,,2,20,,,,\nrun-off,,3,30,,,,\nrun-off,,4,60,,,,\ncare,health,,,500,4,-3,40`;
    expect(io.readGivenLiabilities(file).givenLiabilities).toEqual([
      { name: 'run-off', lineOfBusiness: 'otherLife', cashFlows: [10, 20, 30, 60] },
      { name: 'care', lineOfBusiness: 'health', bestEstimate: 500, duration: 4, losses: { massLapse: -3, health: 40 } },
    ]);
  });

  test.each([
    ['year,cash flow\n1,5\n3,5', /no central cash flow for year 2/],
    ['year,cash flow\n1,5\n1,6', /row 3, .* already/],
    ['year,cash flow\n2026,5', /expected a whole number from 1 to/],
    ['year,cash flow,cash flow mortality\n1,5,6\n2,5,', /no mortality cash flow for year 2/],
    ['year,cash flow,reserve\n1,5,9\n2,5,4', /row 3, column C .* differs/],
    ['name,year,cash flow\na,1,5\n,2,5', /row 3, column A .* is missing/],
    ['year,flow\n1,5', /cashFlow is missing/],
    ['best estimate,duration,loss health\n5,2,-1', /row 2: losses.health is -1/],
  ])('%j is refused', (file, message) => refused(() => io.readGivenLiabilities(file), message));
});

describe('the ages of a lapse table', () => {
  const rows = ',0,1\n40,0.1,0.04\n41,0.2,0.05';
  const ahead = (file, age, seniority, options = {}) =>
    lapseRatesAhead(io.readLapseTable(file, options).lapseTable, age, seniority, 4);

  test('a policy stays on the row of its age at entry, past the last seniority too', () => {
    expect(ahead(`Issue age${rows}`, 40, 0)).toEqual([0.1, 0.04, 0.04, 0.04]);
    expect(ahead(`age${rows}`, 70, 30, { ages: 'entry' })).toEqual([0.04, 0.04, 0.04, 0.04]);
    expect(ahead(`Issue age${rows}`, 55, 0)).toEqual([0.2, 0.05, 0.05, 0.05]);
    expect(ahead(`Issue age${rows}`, 40, 1)).toEqual([]);
    expect(ahead(`Attained age${rows}`, 40, 0)).toEqual([0.1, 0.05, 0.05, 0.05]);
  });

  test('XTbML is by age at entry', () => {
    const axis = (name, from) =>
      `<AxisDef id="${name}"><AxisName>${name}</AxisName><MinScaleValue>${from}</MinScaleValue><MaxScaleValue>${from + 1}</MaxScaleValue></AxisDef>`;
    const row = (age, first, second) =>
      `<Axis t="${age}"><Axis><Y t="1">${first}</Y><Y t="2">${second}</Y></Axis></Axis>`;
    const file = `<XTbML><Table><MetaData>${axis('Age', 40)}${axis('Duration', 1)}</MetaData><Values>${row(40, 0.1, 0.04)}${row(41, 0.2, 0.05)}</Values></Table></XTbML>`;
    expect(ahead(file, 40, 0)).toEqual([0.1, 0.04, 0.04, 0.04]);
    expect(ahead(file, 40, 0, { ages: 'attained' })).toEqual([0.1, 0.05, 0.05, 0.05]);
  });

  test('a bare "age" is not guessed', () =>
    refused(() => io.readLapseTable(`age${rows}`), /'entry' or 'attained'/, 'ages'));
});
