// What life risk factors cost lsmcScr on the example book, whose run-offs it then interpolates.
import { lsmcScr } from 'solvency-kit';
import { bookMarket, exampleBook } from '../examples/support/book.js';
import { bestOf, seconds } from './measure.js';
import { figures, percent } from './tables.js';

const book = { market: bookMarket(), fund: exampleBook() };

function run(deviations) {
  const factors = Object.entries(deviations).map(([name, standardDeviation]) => ({
    name,
    margin: { kind: 'normal', mean: 0, standardDeviation },
  }));
  const correlation = factors.map((row) => factors.map((column) => Number(row === column)));
  return lsmcScr(book, { factors, correlation, budget: 50_000 });
}

const market = { shortRate: 0.004, longRate: 0.005, equity: 0.15, property: 0.08 };
let result;
const time = await bestOf(2, {
  market: () => seconds(() => run(market)),
  life: () =>
    seconds(async () => {
      result = await run({ ...market, lapse: 0.2, mortality: 0.06, expense: 0.04 });
    }),
});
figures({
  'Seconds with four market factors': time.market,
  'With three life factors more, over that': time.life / time.market,
  'Their `interpolationGap`, as a share of the value at risk': percent(
    result.interpolationGap / result.valueAtRisk.value,
  ),
});
