// What the examples of the API reference call `curve`, `market`, `fund` and `rules`.
import { blackScholes, eu2026Rules, marketModel, savingsFund, smithWilson, vasicekPlusPlus } from 'solvency-kit';

export const curve = smithWilson({ quotes: 'swap', maturities: [1, 10, 20], rates: [0.022, 0.029, 0.032], ufr: 0.033 });

export const market = marketModel({
  rates: vasicekPlusPlus({ curve, meanReversion: 0.2, volatility: 0.01 }),
  equity: blackScholes({ volatility: 0.1 }),
  correlation: 0,
});

export const fund = savingsFund({
  modelPoints: [{ reserve: 1000, guaranteedRate: 0.015, lapseRate: 0.05 }],
  horizon: 15,
  allocation: { equity: 0.05 },
  ladderYears: 10,
  participationRate: 0.9,
  profitReserveRelease: 0.5,
});

export const rules = eu2026Rules;
