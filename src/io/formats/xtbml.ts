// XTbML, the format of the Society of Actuaries' table repository.
import { OLDEST_AGE } from '../../alm/mortality.js';
import { show } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { decodeText } from './contents.js';
import { requireWithin } from './limits.js';
import { attribute, visitXml } from './xml.js';

export interface DeathRate {
  readonly age: number;
  readonly year?: number;
  readonly rate: number;
}

interface RawTable {
  axes: string[];
  scaling: string;
  values: { keys: (string | undefined)[]; text: string }[];
}

const NOT_DEATH_RATES = /projection|scale|termination|claim|selection|recovery|remarriage|persistency/i;

/** The text of an XML file, or undefined for any other. */
export function xmlText(contents: Uint8Array | string, encoding?: string): string | undefined {
  const head = contents.slice(0, 200);
  // Zero bytes are the other half of UTF-16.
  const start = typeof head === 'string' ? head : String.fromCharCode(...head.filter(Boolean));
  if (!/^[\s\xef\xbb\xbf\xfe\xff]*</.test(start)) return undefined;
  const declared = /encoding=["'](?!utf-?16)([\w-]+)/i.exec(start)?.[1];
  return decodeText(contents, 'file', encoding ?? declared);
}

function refuse(problem: string): never {
  throw new InputError('format', 'file', problem);
}

function rawTables(xml: string): RawTable[] {
  const tables: RawTable[] = [];
  const keys: (string | undefined)[] = [];
  let [isFirst, count] = [true, 0];
  visitXml(xml, 'file', {
    open(name, attributes) {
      if (isFirst && name !== 'XTbML') refuse(`is XML with the root ${show(name)}, expected XTbML`);
      isFirst = false;
      if (name === 'Table') tables.push({ axes: [], scaling: '0', values: [] });
      if (name === 'AxisDef') tables.at(-1)?.axes.push(attribute(attributes, 'id') ?? '');
      if (name === 'Axis' || name === 'Y') keys.push(attribute(attributes, 't'));
      requireWithin('rows', ++count, 'file');
    },
    close(name, content) {
      const [table, text] = [tables.at(-1), content.trim()];
      if (name === 'ContentType' && NOT_DEATH_RATES.test(text)) refuse(`holds ${show(text)}, expected death rates`);
      if (table && name === 'ScalingFactor') table.scaling = text;
      if (name === 'Y' && text !== '') table?.values.push({ keys: keys.filter((key) => key !== undefined), text });
      if (name === 'Axis' || name === 'Y') keys.pop();
    },
  });
  return tables;
}

/** The rates of a table by age, or by age and year. `number` counts the file's tables from 1. */
export function readXtbml(xml: string, number?: number): DeathRate[] {
  const tables = rawTables(xml);
  if (tables.length === 0) refuse('holds no table');
  const table = tables[(number ?? (tables.length === 1 ? 1 : 0)) - 1];
  if (!table) {
    const list = tables.slice(0, 10).map(({ axes }, i) => `${i + 1} by ${axes.slice(0, 3).map(show).join(' and ')}`);
    refuse(`holds the tables ${list.join(', ')}. Choose one with the option table`);
  }
  const { axes, scaling, values } = table;
  const [ageAxis, yearAxis] = [/^(attained ?)?age$/i, /year/i].map((name) => axes.findIndex((axis) => name.test(axis)));
  if (ageAxis < 0 || axes.length !== (yearAxis < 0 ? 1 : 2)) {
    refuse(`holds a table by ${axes.slice(0, 3).map(show).join(' and ')}, expected one by age, or by age and year`);
  }
  if (Number(scaling) !== 0) refuse(`has the scaling factor ${show(scaling)}, expected 0`);
  if (values.length === 0) refuse('holds a table without values');

  const seen = new Set<string>();
  return values.map(({ keys, text }) => {
    const place = `at ${axes.map((axis, i) => `${axis} ${show(keys[i])}`).join(', ')}`;
    const [age, year] = [ageAxis, yearAxis].map((axis) =>
      /^\s*\d+\s*$/.test(keys[axis] ?? '') ? Number(keys[axis]) : -1,
    );
    if (keys.length !== axes.length || age < 0 || age > OLDEST_AGE || (yearAxis >= 0 && (year < 1800 || year > 2400))) {
      refuse(`has a value ${place}, expected an age from 0 to ${OLDEST_AGE} and any year from 1800 to 2400`);
    }
    if (seen.has(`${age} ${year}`)) refuse(`has two values ${place}`);
    seen.add(`${age} ${year}`);
    const rate = /^[\d.e+-]+$/i.test(text) ? Number(text) : Number.NaN;
    if (!(rate >= 0 && rate <= 1)) refuse(`has ${show(text)} ${place}, expected a death rate from 0 to 1`);
    return { age, rate, year: yearAxis < 0 ? undefined : year };
  });
}
