// The calculation that goes from a study to the supervisor's templates.
import { checkTemplateOptions } from '../capital/closing/templates/supervisory-templates.js';
import { futurePremiumProfit, standardFormulaScr, supervisoryTemplates } from '../index.js';
import type { Fields } from '../report/data.js';

export async function fillTemplates(inputs: Fields, options: Fields): Promise<object> {
  const { cells, tolerance, groups, acceptOtherExtrapolation, ...run } = options;
  const { market, fund, stress } = inputs;
  // What is quick comes first, so that a mistake in `cells` or `groups` costs no long run.
  checkTemplateOptions({ cells, tolerance });
  const profit = await futurePremiumProfit(
    { market, fund, stress } as never,
    { ...run, groups, onProgress: undefined } as never,
  );
  const result = await standardFormulaScr(inputs as never, { ...run, acceptOtherExtrapolation } as never);
  return supervisoryTemplates(result, { cells, tolerance, futurePremiumProfit: profit } as never);
}
