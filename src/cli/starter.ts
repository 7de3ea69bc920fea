// What `init` writes: a made-up savings book of 100 million euros.
import { studySchemaText } from './schema.js';
import { STUDY_FORMAT } from './study.js';

const STUDY = `{
  "$schema": "./study.schema.json",
  "formatVersion": ${STUDY_FORMAT},
  "title": "A made-up savings book at 31 December 2025",
  "valuationDate": "2025-12-31",
  "report": { "currency": "EUR" },
  "calculation": "standardFormulaScr",
  "seed": 1,
  "options": {
    "standardFormulaScr": { "paths": 4096 },
    "marketScr": { "paths": 4096 },
    "futureScr": { "year": 5, "budget": 100000 },
    "scrSensitivities": { "stresses": [{ "equity": -0.2 }], "budget": 16384 },
    "nestedScr": { "budget": 200000 },
    "calibrateMonitor": { "transitions": 32 }
  },
  "rules": { "inForce": "2025-12-31" },
  "symmetricAdjustment": 0,
  "market": {
    "rates": {
      "kind": "vasicekPlusPlus",
      "meanReversion": 0.1,
      "volatility": 0.008,
      "curve": {
        "kind": "smithWilson",
        "quotes": "swap",
        "rates": { "file": "swaps.csv", "units": { "rate": "percent" } },
        "ufr": 0.033,
        "creditRiskAdjustment": 0.001
      }
    },
    "equity": { "volatility": 0.18 },
    "correlation": 0.1
  },
  "fund": {
    "horizon": 30,
    "modelPoints": { "file": "model-points.csv", "columns": { "name": "product" } },
    "mortality": { "file": "mortality.csv" },
    "lapseTable": { "file": "lapses.csv" },
    "dynamicLapse": { "trigger": -0.015, "saturation": -0.05, "maximum": 0.25 },
    "expenseInflation": 0.02,
    "assets": { "bonds": { "file": "bonds.csv" }, "equities": { "file": "equities.csv" }, "cash": 4000000 },
    "shareholderAssets": { "cash": 3000000 },
    "allocation": { "equity": 0.1, "cash": 0.03 },
    "ladderYears": 15,
    "participationRate": 0.9,
    "profitReserveRelease": 0.2,
    "profitSharingReserve": 2000000
  },
  "undertaking": {
    "charges": { "counterparty": 200000 },
    "otherLiabilities": 1000000,
    "deferredTax": { "rate": 0.25 },
    "absoluteFloor": 4000000,
    "capitalAtRisk": 0
  },
  "history": {
    "stocks": { "file": "stocks.csv" },
    "tenYearRate": { "file": "ten-year-rate.csv", "units": { "value": "percent" } }
  },
  "monitor": {
    "date": "2025-12-31",
    "indicators": {
      "equity": "stocks",
      "rates": { "series": ["tenYearRate"], "maturities": [10], "compounding": "annual" }
    },
    "zone": { "equity": [-0.25, 0.2], "rateLevel": [-0.008, 0.008] },
    "limits": { "scrRatio": 1.2 }
  }
}
`;

const MODEL_POINTS = `product,reserve,count,guaranteedRate,reserveLoading,expensePerPolicy,age,seniority
Savings 2023,26000000,640,0,0.008,90,48,2
Savings 2019,30000000,660,0,0.007,90,54,6
Savings 2014,20000000,410,0.005,0.007,90,61,11
Savings 2008,14000000,260,0.015,0.006,90,67,17
Savings 1999,10000000,170,0.025,0.005,90,76,26
`;

const BONDS = `name,issuer,creditStep,nominal,couponRate,maturity,bookValue,marketValue
State 2028,sovereign,1,14000000,0.02,3,14000000,13820000
State 2033,sovereign,1,20000000,0.03,8,20000000,19950000
State 2040,sovereign,1,16000000,0.035,15,16000000,16070000
Bank 2030,covered,0,10000000,0.0275,5,10000000,9980000
Utility 2031,corporate,2,17000000,0.035,6,17000000,17130000
Retailer 2029,corporate,3,12000000,0.04,4,12000000,12160000
`;

const EQUITIES = `name,equityClass,bookValue,marketValue,dividendYield
Listed shares,type1,7500000,9000000,0.03
Private equity,type2,1500000,1700000,0.01
`;

const SWAPS = { 1: 2.18, 2: 2.26, 3: 2.38, 5: 2.57, 7: 2.73, 10: 2.93, 12: 3.03, 15: 3.14, 20: 3.23 };
const LAPSES = [0.02, 0.025, 0.03, 0.03, 0.035, 0.035, 0.035, 0.035, 0.08, 0.06, 0.045];
const DATES = ['2025-12-31', '2026-01-02', '2026-01-05', '2026-01-06', '2026-01-07', '2026-01-08', '2026-01-09'];
const STOCKS = [5800, 5842, 5771, 5690, 5705, 5588, 5531];
const RATES = [2.86, 2.89, 2.85, 2.81, 2.82, 2.76, 2.74];

/** A Gompertz-Makeham law, closed at 120. */
function deathRate(age: number, modalAge: number): number {
  return age === 120 ? 1 : Number((-Math.expm1(-0.0004 - Math.exp((age + 0.5 - modalAge) / 9.5) / 9.5)).toFixed(6));
}

function twoColumns(header: string, rows: Iterable<readonly unknown[]>): string {
  return `${[header, ...rows].join('\n')}\n`;
}

export function mortalityFile(modalAge: number): string {
  const rows = Array.from({ length: 121 }, (_, age) => [age, deathRate(age, modalAge)]);
  return twoColumns('age,qx', rows);
}

export const lapseFile = (): string => twoColumns('seniority,lapseRate', LAPSES.entries());
export const swapFile = (): string => twoColumns('maturity,rate', Object.entries(SWAPS));

/** By name, the study first. */
export function starterFiles(): Record<string, string> {
  const dated = (values: number[]) => values.map((value, i) => [DATES[i], value]);
  return {
    'study.json': STUDY,
    'study.schema.json': studySchemaText(),
    'model-points.csv': MODEL_POINTS,
    'bonds.csv': BONDS,
    'equities.csv': EQUITIES,
    'mortality.csv': mortalityFile(88),
    'lapses.csv': lapseFile(),
    'swaps.csv': swapFile(),
    'stocks.csv': twoColumns('date,value', dated(STOCKS)),
    'ten-year-rate.csv': twoColumns('date,value', dated(RATES)),
  };
}
