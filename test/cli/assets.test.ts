import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as kit from 'solvency-kit';
import * as io from 'solvency-kit/io';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { sample } from '../io/samples.js';
import { command, emptyFolder, savedInputs, savedStudy, studyFolder } from './support.js';

const json = (folder, name) => JSON.parse(readFileSync(join(folder, name), 'utf8'));

async function resultIn(folder, flags) {
  const { status, stderr } = await command(folder, `run study.json --threads 1 -o result.json ${flags}`);
  expect(status, stderr).toBe(0);
  return json(folder, 'result.json');
}

test("the starter insurer, given a fund's template, fits its schema and runs to a ratio with every charge", async () => {
  const folder = emptyFolder();
  await command(folder, 'init --insurer');
  const study = json(folder, 'study.json');
  study.options.standardFormulaScr.paths = 64;
  study.fund.funds[0].fund.assets.funds = [{ file: 'template.csv', marketValue: 1e7 }];
  writeFileSync(join(folder, 'template.csv'), sample('template.csv'));
  writeFileSync(join(folder, 'study.json'), JSON.stringify(study));
  expect(z.fromJSONSchema(json(folder, 'study.schema.json')).safeParse(study).error).toBeUndefined();
  const result = await resultIn(folder, '--strict');
  expect(result.notCovered.filter((risk) => /^market|type1|^counterparty$/.test(risk))).toEqual([]);
  expect(result.scrRatio.value).toBeGreaterThan(1);
  expect(result.shortfallPaths).toBe(0);
  expect(Object.keys(result.losses)).toContainEqual(expect.stringContaining('BRL'));
  expect(result.inputWarnings).toEqual([expect.stringMatching(/template.csv.*not looked through.*row 8/)]);
});

test("a study's files of assets and its own volatility adjustment give the library's figures", async () => {
  const names = ['template.csv', 'deposits.csv', 'derivatives.csv'];
  // The saved market has no property, so the building becomes a share.
  const contents = names.map((name) => sample(name).toString().replace('XT91', 'XL31'));
  const [template, deposits, derivatives] = contents;
  const valuationDate = '2025-12-31';
  const options = { paths: 64, seed: 'saved' };
  const adjusting = { paths: 64, acceptOtherExtrapolation: true };
  const files = {
    funds: [{ file: names[0], shares: 2 }],
    deposits: { file: names[1] },
    derivatives: { file: names[2] },
  };
  const study = {
    valuationDate,
    fund: { ...savedStudy().fund, shareholderAssets: files },
    options: { valueFund: { paths: 64 } },
    volatilityAdjustment: { riskCorrectedSpread: 0.005, options: adjusting },
  };
  const folder = studyFolder(study, Object.fromEntries(names.map((name, at) => [name, contents[at]])));
  const result = await resultIn(folder, '-c valueFund');

  const { market, fund: plain } = savedInputs();
  const shareholderAssets = {
    funds: [io.readTripartiteTemplate(template, { shares: 2 }).fund],
    deposits: io.readDeposits(deposits).deposits,
    derivatives: io.readDerivatives(derivatives, { valuationDate }).derivatives,
  };
  const fund = kit.savingsFund({ ...savedStudy().fund, modelPoints: plain.modelPoints, shareholderAssets });
  const own = await kit.ownVolatilityAdjustment(
    { market, fund, riskCorrectedSpread: 0.005 },
    { ...options, ...adjusting },
  );
  const { bestEstimate, ownFunds } = await kit.valueFund({ market: savedInputs(own.curve).market, fund }, options);
  expect(own.volatilityAdjustment).toBeGreaterThan(0);
  expect(result).toMatchObject({
    bestEstimate,
    ownFunds,
    ownVolatilityAdjustment: { volatilityAdjustment: own.volatilityAdjustment },
  });
});
