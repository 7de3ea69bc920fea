import { show } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';

/** Exposures are pooled by name, so a blank name would join strangers, and a second spelling would split a group. */
export function requireOneSpelling<Key extends string>(
  items: readonly Readonly<Record<Key, string>>[],
  key: Key,
  field: string,
): void {
  const spellings = new Map<string, string>();
  for (const [i, { [key]: name }] of items.entries()) {
    const plain = name.replace(/\s/g, '').toUpperCase();
    if (plain === '') throw new InputError('missing', `${field}[${i}].${key}`, 'is blank');
    const first = spellings.get(plain) ?? name;
    if (first !== name) {
      const problem = `is ${show(name)}, which differs from the earlier ${show(first)} only in capitals or spaces`;
      throw new InputError('inconsistent', `${field}[${i}].${key}`, problem);
    }
    spellings.set(plain, name);
  }
}
