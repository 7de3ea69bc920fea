// A fund with few lapses under rates that hardly revert, where the deflator has a heavy tail at long horizons.
import { blackScholes, marketModel, savingsFund, vasicekPlusPlus, zeroCurve } from 'solvency-kit';

export function slowReversion({ meanReversion = 0.01, volatility = 0.01, correlation = 0, ...changes }) {
  const curve = zeroCurve({ maturities: [200], rates: [0.02], compounding: 'annual' });
  const rates = vasicekPlusPlus({ curve, meanReversion, volatility });
  return {
    market: marketModel({ rates, equity: blackScholes({ volatility: 0.15 }), correlation }),
    fund: savingsFund({
      modelPoints: [{ reserve: 100, guaranteedRate: 0.015, lapseRate: 0.02 }],
      allocation: { equity: 0.05 },
      ladderYears: 20,
      participationRate: 0.9,
      profitReserveRelease: 0.5,
      dynamicLapse: { trigger: -0.01, saturation: -0.05, maximum: 0.3 },
      ...changes,
    }),
  };
}
