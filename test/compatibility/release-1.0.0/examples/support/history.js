// Made-up daily market data from 2016 to March 2026, generated from a seed.
import { randomStream } from 'solvency-kit';

/** An equity index, a 10-year zero rate and two spreads. The index and the others have different holidays. */
export function generatedHistory(seed = 'example history') {
  const random = randomStream(seed);
  const levels = { index: 3000, rate: 0.025, sovereign: 0.005, corporate: 0.01 };
  const history = Object.fromEntries(Object.keys(levels).map((name) => [name, { dates: [], values: [] }]));
  for (let time = Date.UTC(2016, 0, 4); time <= Date.UTC(2026, 2, 31); time += 86_400_000) {
    const day = new Date(time);
    if (day.getUTCDay() % 6 === 0) continue;
    const mood = random.normal();
    const shock = (correlation) => correlation * mood + Math.sqrt(1 - correlation ** 2) * random.normal();
    levels.index *= Math.exp(0.0001 + 0.012 * mood);
    levels.rate += 0.001 * (0.025 - levels.rate) + 0.00042 * shock(0.3);
    levels.sovereign += 0.004 * (0.005 - levels.sovereign) + 0.00022 * shock(-0.3);
    levels.corporate += 0.004 * (0.01 - levels.corporate) + 0.00032 * shock(-0.6);
    const date = day.toISOString().slice(0, 10);
    for (const [name, series] of Object.entries(history)) {
      if (date.endsWith(name === 'index' ? '01-01' : '01-06')) continue;
      series.dates.push(date);
      series.values.push(levels[name]);
    }
  }
  return history;
}
