// XTbML, the format of the Society of Actuaries' table repository.
import { show } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { decodeText } from './contents.js';
import { requireWithin } from './limits.js';
import { attribute, visitXml } from './xml.js';

export type AxisName = 'age' | 'year' | 'duration';

/** One number of a table, with its place on each axis that the table has. */
export interface TablePoint extends Readonly<Partial<Record<AxisName, number>>> {
  readonly value: number;
  /** Refuses the file, saying where the number stands. `what` completes "expected ...". */
  expected(what: string): never;
}

export interface XtbmlTable {
  /** Such as `"Age" and "Duration"`. */
  readonly description: string;
  /** Checks the table, which costs nothing until then. */
  points(): TablePoint[];
}

interface RawTable {
  axes: string[];
  scaling: string;
  values: { keys: string[]; text: string }[];
}

const AXES: Readonly<Record<AxisName, RegExp>> = {
  duration: /duration|policy ?year/i,
  age: /^((attained|issue|entry) ?)?age$/i,
  year: /year/i,
};
/** Ages and durations lie below it, and years above. */
const FIRST_YEAR = 1000;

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

/** The axis of each key. Published tables swap the names of age and year, or declare a duration that they do not use. */
function axesOf({ axes, values }: RawTable, description: string): AxisName[] {
  const names = Object.keys(AXES) as AxisName[];
  const declared = axes.map((axis) => names.find((name) => AXES[name].test(axis)));
  const { keys } = values[0];
  const used = keys.length < axes.length ? declared.filter((name) => name !== 'duration') : declared;
  if (used.includes(undefined) || new Set(used).size !== keys.length || used.length !== keys.length) {
    refuse(`holds a table by ${description}, expected one by age, year or duration`);
  }
  const [age, year] = [used.indexOf('age'), used.indexOf('year')];
  if (Number(keys[age]) >= FIRST_YEAR && Number(keys[year]) < FIRST_YEAR) [used[age], used[year]] = ['year', 'age'];
  return used as AxisName[];
}

function pointsOf(table: RawTable, description: string): TablePoint[] {
  const { scaling, values } = table;
  if (Number(scaling) !== 0) refuse(`has the scaling factor ${show(scaling)}, expected 0`);
  if (values.length === 0) refuse('holds a table without values');
  const axes = axesOf(table, description);
  const seen = new Set<string>();
  return values.map(({ keys, text }) => {
    const place = (): string =>
      axes.map((axis, i) => `${axis[0].toUpperCase()}${axis.slice(1)} ${show(keys[i])}`).join(', ');
    const expected = (what: string): never => refuse(`has ${show(text)} at ${place()}, expected ${what}`);
    if (keys.length !== axes.length || !keys.every((key) => /^\s*\d+\s*$/.test(key))) {
      expected('a whole number on each axis');
    }
    const position = keys.map(Number);
    if (seen.has(String(position))) refuse(`has two values at ${place()}`);
    seen.add(String(position));
    const value = /^[\d.e+-]+$/i.test(text) ? Number(text) : Number.NaN;
    if (!Number.isFinite(value)) expected('a number');
    return { ...Object.fromEntries(axes.map((axis, i) => [axis, position[i]])), value, expected };
  });
}

/** `content` is the file's own word for what it holds, such as `Annuitant Mortality`. */
export function readXtbml(xml: string): { content: string; tables: XtbmlTable[] } {
  const tables: RawTable[] = [];
  const keys: (string | undefined)[] = [];
  let [content, isFirst, count] = ['', true, 0];
  visitXml(xml, 'file', {
    open(name, attributes) {
      if (isFirst && name !== 'XTbML') refuse(`is XML with the root ${show(name)}, expected XTbML`);
      isFirst = false;
      if (name === 'Table') tables.push({ axes: [], scaling: '0', values: [] });
      if (name === 'AxisDef') tables.at(-1)?.axes.push(attribute(attributes, 'id') ?? '');
      if (name === 'Axis' || name === 'Y') keys.push(attribute(attributes, 't'));
      requireWithin('rows', ++count, 'file');
    },
    close(name, inside) {
      const [table, text] = [tables.at(-1), inside.trim()];
      if (name === 'ContentType') content = text;
      if (table && name === 'ScalingFactor') table.scaling = text;
      if (name === 'Y' && text !== '') table?.values.push({ keys: keys.filter((key) => key !== undefined), text });
      if (name === 'Axis' || name === 'Y') keys.pop();
    },
  });
  if (tables.length === 0) refuse('holds no table');
  const described = tables.map((table) => {
    const description = table.axes.slice(0, 3).map(show).join(' and ');
    return { description, points: () => pointsOf(table, description) };
  });
  return { content, tables: described };
}

/** `number` counts from 1, and may be left out where there is no choice. */
export function chosenTable(tables: readonly XtbmlTable[], number = tables.length === 1 ? 1 : 0): XtbmlTable {
  const list = tables.slice(0, 10).map(({ description }, i) => `${i + 1} by ${description}`);
  return tables[number - 1] ?? refuse(`holds the tables ${list.join(', ')}. Choose one with the option table`);
}
