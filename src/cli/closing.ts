// The analysis of change of a study, which is itself the closing.
import { InputError, renamed } from '../core/errors.js';
import { analysisOfChange } from '../index.js';
import type { Fields } from '../report/data.js';

export async function analyseChange({ movements, ...closing }: Fields, options: Fields): Promise<object> {
  if (!movements) throw new InputError('missing', 'movements', 'is missing. It names the study of the last closing');
  const given = movements as Fields;
  if ('closing' in given) throw new InputError('unknownKey', 'movements.closing', 'is not a known field');
  return analysisOfChange({ ...given, closing } as never, options).catch((error) => {
    throw renamed(error, (field) => {
      const [key] = field.split(/[.[]/);
      return key in given || key === 'years' ? `movements.${field}` : field.replace(/^closing\./, '');
    });
  });
}
