// What a workbook's cell styles say about the meaning of a value.
import { attribute, isSet, type Visit } from './xml.js';

export interface Style {
  /** A `negated` number is stored above 0 and shown below it, so nobody can say which was meant. */
  readonly shows: 'date' | 'percentage' | 'negated' | 'number';
  /** The power of ten of a unit that is only painted on: -2 where 0.3 is shown as 0.30%. */
  readonly power?: number;
  /** Text that was typed after an apostrophe. */
  readonly isExact?: boolean;
}

const PAINTED_UNITS = new Map(Object.entries({ '%': -2, '％': -2, pct: -2, '‰': -3, bp: -4, bps: -4 }));
/** Quoted text, an escaped character, a colour or condition, and padding. */
const NOT_SYMBOLS = /"([^"]*)"|\\(.)|\[[^\]]*\]|[_*]./g;

function styleOf(id: number, format: string | undefined): Style {
  if (format === undefined) {
    if (id === 9 || id === 10) return { shows: 'percentage' };
    return { shows: (id >= 14 && id <= 17) || id === 22 || (id >= 27 && id <= 31) || id === 36 ? 'date' : 'number' };
  }
  const code = format.slice(0, 255);
  const symbols = code.replace(NOT_SYMBOLS, '');
  if (symbols.includes('%')) return { shows: 'percentage' };
  if (/yy|mmm|\bd{1,4}\b/i.test(symbols)) return { shows: 'date' };
  // The first section is for numbers above 0.
  const [shown] = code.replace(NOT_SYMBOLS, (_, quoted, escaped) => quoted ?? escaped ?? '').split(';');
  if (/^\s*[-−][^\w#]*[0#]/.test(shown) && !/\[[<=]/.test(code)) return { shows: 'negated' };
  const power = PAINTED_UNITS.get(shown.replace(/general|p\. ?a\.|[\s0#?.,+]/gi, '').toLowerCase());
  return power === undefined ? { shows: 'number' } : { shows: 'percentage', power };
}

export function readStyles(visit: Visit): Style[] {
  const codes = new Map<number, string | undefined>();
  const styles: Style[] = [];
  let section = '';
  visit({
    open(name, attributes) {
      if (name === 'numFmts' || name === 'cellXfs') section = name;
      const id = section ? Number(attribute(attributes, 'numFmtId')) : 0;
      if (name === 'numFmt' && section === 'numFmts') codes.set(id, attribute(attributes, 'formatCode'));
      if (name === 'xf' && section === 'cellXfs') {
        styles.push({ ...styleOf(id, codes.get(id)), isExact: isSet(attributes, 'quotePrefix') });
      }
    },
    close(name) {
      if (name === section) section = '';
    },
  });
  return styles;
}
