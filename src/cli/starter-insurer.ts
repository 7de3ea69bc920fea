// What `init --insurer` writes: a made-up French life insurer of about a billion euros.
import { studySchemaText } from './schema.js';
import { lapseFile, mortalityFile, swapFile } from './starter.js';
import { STUDY_FORMAT } from './study.js';

/** What the two funds have in common. */
const RULES = `"kind": "lifeFund",
          "currency": "EUR",
          "horizon": 50,
          "expenseInflation": 0.02,
          "reinvestment": "current",
          "participationRate": 0.9,
          "profitReserveRelease": 0.2,`;

const STUDY = `{
  "$schema": "./study.schema.json",
  "formatVersion": ${STUDY_FORMAT},
  "title": "A made-up life insurer at 31 December 2025",
  "valuationDate": "2025-12-31",
  "report": { "limits": { "scrRatio": 1.5 } },
  "calculation": "standardFormulaScr",
  "seed": 1,
  "options": { "standardFormulaScr": { "paths": 1024 } },
  "rules": { "inForce": "2025-12-31" },
  "symmetricAdjustment": 0,
  "market": {
    "rates": {
      "kind": "hullWhite",
      "meanReversion": 0.05,
      "volatility": 0.007,
      "curve": {
        "kind": "smithWilson",
        "quotes": "swap",
        "rates": { "file": "swaps.csv", "units": { "rate": "percent" } },
        "ufr": 0.033,
        "creditRiskAdjustment": 0.001
      }
    },
    "equity": { "volatility": 0.18 },
    "correlation": 0.1,
    "property": { "volatility": 0.1 },
    "propertyCorrelations": { "equity": 0.5, "rates": 0 },
    "inflation": {
      "swaps": { "maturities": [1, 5, 10, 30], "rates": [0.017, 0.018, 0.0195, 0.021] },
      "meanReversion": 0.3,
      "volatility": 0.008
    }
  },
  "fund": {
    "kind": "combinedFunds",
    "funds": [
      {
        "name": "general",
        "fund": {
          ${RULES}
          "multiSupport": { "file": "multi-support.csv" },
          "unitFunds": { "file": "unit-funds.csv" },
          "annuities": { "file": "annuities.csv" },
          "protection": { "file": "loan-cover.csv" },
          "reinsurance": { "file": "treaties.csv" },
          "mortality": { "file": "mortality.csv" },
          "mortalityTables": { "annuities": { "file": "annuitant-mortality.csv" } },
          "lapseTable": { "file": "lapses.csv" },
          "dynamicLapse": { "trigger": -0.015, "saturation": -0.05, "maximum": 0.25 },
          "costs": { "investment": 0.0006 },
          "assets": {
            "bonds": { "file": "bonds.csv", "allFields": true },
            "equities": { "file": "equities.csv", "allFields": true },
            "properties": { "file": "properties.csv", "allFields": true },
            "deposits": { "file": "deposits.csv" },
            "derivatives": { "file": "derivatives.csv" }
          },
          "shareholderAssets": {
            "bonds": { "file": "shareholder-bonds.csv", "allFields": true },
            "deposits": [{ "marketValue": 6000000, "counterparty": "North Bank", "creditStep": 2 }]
          },
          "allocation": { "equity": 0.09, "property": 0.05, "cash": 0.03 },
          "ladderYears": 15,
          "profitSharingReserve": 16000000
        }
      },
      {
        "name": "pensions",
        "ringFenced": true,
        "fund": {
          ${RULES}
          "annuities": { "file": "pensions.csv" },
          "mortality": { "file": "annuitant-mortality.csv" },
          "costs": { "investment": 0.0006 },
          "assets": {
            "bonds": { "file": "pension-bonds.csv", "allFields": true },
            "equities": { "file": "pension-equities.csv", "allFields": true },
            "deposits": [{ "marketValue": 2500000, "counterparty": "South Bank", "creditStep": 1 }]
          },
          "shareholderAssets": {
            "deposits": [{ "marketValue": 7000000, "counterparty": "East Bank", "creditStep": 1 }]
          },
          "allocation": { "equity": 0.07, "cash": 0.02 },
          "ladderYears": 25,
          "profitSharingReserve": 2000000
        }
      }
    ]
  },
  "undertaking": {
    "otherLiabilities": 3000000,
    "deferredTax": { "rate": 0.25 },
    "absoluteFloor": 4000000
  }
}
`;

const POLICIES = {
  'multi-support.csv': `name,age,seniority,count,reserve,guaranteedRate,reserveLoading,reserveCommission,account,mix shares,mix bonds,fee,commission,withdrawalRate,expensePerPolicy
Savings 2023,48,2,3600,120000000,0,0.008,0.003,80000000,0.7,0.3,0.009,0.005,0.015,90
Savings 2019,55,6,4400,160000000,0,0.008,0.003,80000000,0.6,0.4,0.009,0.005,0.015,90
Savings 2014,62,11,3800,160000000,0,0.007,0.003,50000000,0.5,0.5,0.009,0.005,0.015,90
Savings 2005,72,20,2500,120000000,0.015,0.006,0.003,20000000,0.4,0.6,0.008,0.004,0.02,90
`,
  'unit-funds.csv': `name,equity,bonds,bondYears,issuer,creditStep,currency USD,charge,rebate
shares,0.95,,,,,0.25,0.016,0.006
bonds,,0.9,5,corporate,2,,0.008,0.003
`,
  'annuities.csv': `name,age,count,amount,technicalRate,profitSharing,expensePerPolicy
Annuities at 68,68,500,2000000,0.01,yes,45
Annuities at 78,78,450,1800000,0.02,yes,45
`,
  'loan-cover.csv': `name,age,count,term,deathBenefit,loanRate,premium,premiumLoading,premiumCommission,lapseRate,technicalRate,expensePerPolicy
Loans at 35,35,4000,20,600000000,0.03,960000,0.3,0.25,0.07,0.005,20
Loans at 48,48,3500,12,400000000,0.025,1400000,0.3,0.25,0.07,0.005,20
`,
  'treaties.csv': `kind,reinsurer,creditStep,covers,share,commission
quota share,First Re,1,protection,0.4,0.3
`,
  'pensions.csv': `name,age,count,amount,firstPaymentYear,technicalRate,profitSharing,expensePerPolicy
Deferred,55,500,1800000,10,0.005,yes,45
In payment at 67,67,500,2000000,1,0.01,yes,45
In payment at 77,77,350,1400000,1,0.015,yes,45
`,
};

const BOND_COLUMNS = 'name,issuerGroup,issuer,creditStep,nominal,couponRate,maturity,bookValue,marketValue';

// Each fund's book value covers its statutory reserves. A gap would last until the run-off had used up the assets.
const ASSETS = {
  'bonds.csv': `${BOND_COLUMNS},couponType,indexRatio,currency,hedgedShare
State 2028,France,sovereign,1,60000000,0.02,3,60000000,59200000,fixed,,EUR,
State 2033,France,sovereign,1,106000000,0.03,8,106000000,105760000,fixed,,EUR,
State 2040,France,sovereign,1,70000000,0.035,15,70000000,70300000,fixed,,EUR,
State 2035,Germany,sovereign,0,50000000,0.026,10,50000000,49000000,fixed,,EUR,
State linker 2036,France,sovereign,1,25000000,0.01,11,28000000,27300000,inflationLinked,1.12,EUR,
Covered 2030,North Bank,covered,0,50000000,0.0275,5,50000000,49900000,fixed,,EUR,
Floater 2029,South Bank,corporate,1,24000000,0.005,4,24000000,24000000,floating,,EUR,
Utility 2031,Utility,corporate,2,26000000,0.035,6,26000000,26200000,fixed,,EUR,
Railway 2037,Railway,corporate,1,24000000,0.0375,12,24000000,24300000,fixed,,EUR,
Chemicals 2032,Chemicals,corporate,2,24000000,0.035,7,24000000,24100000,fixed,,EUR,
Foods 2034,Foods,corporate,2,24000000,0.036,9,24000000,23900000,fixed,,EUR,
Telecom 2030,Telecom,corporate,3,14000000,0.0375,5,14000000,14100000,fixed,,EUR,
Retailer 2029,Retailer,corporate,3,12000000,0.04,4,12000000,12200000,fixed,,EUR,
Software 2032,Software,corporate,1,20000000,0.04,7,20000000,20100000,fixed,,USD,0.8
`,
  'equities.csv': `name,issuerGroup,equityClass,creditStep,bookValue,marketValue,dividendYield,currency
Engines,Engines,type1,2,14000000,17000000,0.03,EUR
Cosmetics,Cosmetics,type1,1,14000000,17000000,0.02,EUR
Energy,Energy,type1,2,10000000,12000000,0.045,EUR
Medicines,Medicines,type1,1,7000000,8000000,0.03,CHF
Private equity,Private equity,type2,unrated,6000000,7000000,0.01,EUR
`,
  'properties.csv': `name,issuerGroup,bookValue,marketValue,rentYield
Offices,Offices,18000000,21000000,0.04
Flats,Flats,11000000,13000000,0.03
`,
  'deposits.csv': `name,counterparty,creditStep,marketValue
Current account,North Bank,2,10000000
Call account,South Bank,1,10000000
`,
  'derivatives.csv': `name,kind,type,index,notional,expiry,tenor,strike,counterparty,creditStep
Equity put,index option,put,equity,25000000,2,,0.85,North Bank,2
Payer swaption,swaption,payer,,60000000,5,10,0.045,South Bank,1
`,
  'shareholder-bonds.csv': `${BOND_COLUMNS}
State 2030,France,sovereign,1,12000000,0.025,5,12000000,11950000
State 2029,Germany,sovereign,0,14000000,0.022,4,14000000,13900000
`,
  'pension-bonds.csv': `${BOND_COLUMNS}
State 2033,France,sovereign,1,20000000,0.03,8,20000000,19950000
State 2040,France,sovereign,1,26000000,0.035,15,26000000,26100000
State 2050,Germany,sovereign,0,24000000,0.033,25,24000000,24100000
Water 2037,Water,corporate,2,14000000,0.0385,12,14000000,14100000
`,
  'pension-equities.csv': `name,issuerGroup,equityClass,creditStep,bookValue,marketValue,dividendYield
Builders,Builders,type1,2,6000000,7000000,0.03
`,
};

/** By name, the study first. */
export function insurerFiles(): Record<string, string> {
  return {
    'study.json': STUDY,
    'study.schema.json': studySchemaText(),
    ...POLICIES,
    ...ASSETS,
    'mortality.csv': mortalityFile(88),
    'annuitant-mortality.csv': mortalityFile(92),
    'lapses.csv': lapseFile(),
    'swaps.csv': swapFile(),
  };
}
