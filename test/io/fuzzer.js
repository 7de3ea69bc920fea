// Damages valid files at random. Each must give a result or an InputError, soon and in little memory.
// For a long run, after a build: node test/io/fuzzer.js <seconds> [first seed]
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import seedrandom from 'seedrandom';
import { InputError } from 'solvency-kit';
import * as io from 'solvency-kit/io';

/** For one file of some kilobytes. A sheet may declare as many empty cells as the limits allow. */
export const BOUNDS = { seconds: 5, megabytes: 1024 };

const curve = { kind: 'zeroCurve', maturities: [30], rates: [0.02], compounding: 'annual' };
const bond = { valuationDate: '2025-12-31', defaults: { bookValue: 1, issuer: 'corporate', creditStep: 1 } };
/** By the start of a sample's name, the calls that read it. */
const CALLS = [
  [/^eiopa/, io.readEiopaWorkbook],
  [/^xtbml-(surv|axis)/, (file) => io.readMortalityTable(file, { years: 'birth' })],
  [/^(xtbml-cal|space)/, (file) => io.readMortalityTable(file, { years: 'calendar' })],
  [/^xtbml-(ult|fac)/, io.readMortalityTable],
  [/^(repeated|two-row)/, (file) => io.readMortalityTable(file, { columns: { qx: 'B' } })],
  [/lapse/, io.readLapseTable],
  [/^(three|metadata|day)/, io.readHistory],
  [/^bonds/, (file) => io.readBonds(file, { ...bond, where: { B: 'Fixed Income' }, units: { couponRate: 'percent' } })],
  [/rating/, (file) => io.readBonds(file, bond)],
  [/^curve/, (file) => io.readCurve(file, { compounding: 'annual' })],
  [/^esg-trial/, io.readScenarioSet],
  [/^esg-dates/, (file) => io.readScenarioSet(file, { curve, valuationDate: '2020-01-01', columns: { equity: 'C' } })],
  [/^scenarios/, (equity) => io.readScenarioSet({ deflators: '1,0.9,0.8\n1,0.9,0.7', equity }, { curve })],
  [/^(total|header|literal|formula)/, (file) => io.readModelPoints(file, { totals: 'drop' })],
  [/^model/, (file) => io.readModelPoints(file, { columns: { reserve: 'FUND', guaranteedRate: 'GUAR' } })],
  [/^column/, (file) => io.readModelPoints(file, { columns: { reserve: { product: ['A', 'B'] } } })],
  [/^template/, (file) => io.readTripartiteTemplate(file, { shares: 80, unmapped: 'type2' })],
  [/^deposits/, io.readDeposits],
  [/^derivatives/, (file) => io.readDerivatives(file, { valuationDate: '2025-12-31' })],
  [/^$/, io.readImprovementScale],
  [/^$/, io.readEquities],
  [/^$/, io.readNumericTable],
  [/^$/, (file) => io.readNumericTable(file, { firstRow: 3, columns: ['B'] })],
];
const TOKENS = [
  ...'",;\t|\n\r <>&\'%-+.0\0\ufeff',
  ...[
    '',
    '1e999',
    '-1',
    '0',
    '999999999',
    '1048576',
    'XFD',
    '1,5',
    '#N/A',
    'Total',
    '__proto__',
    'constructor',
    '110+',
  ],
  ...[
    '2025-02-30',
    '1900',
    '<![CDATA[',
    '</Axis>',
    '<Y t="5">',
    '<mergeCell ref="A1:A999999"/>',
    '<f/>',
    'age',
    'year',
  ],
];

function samples() {
  const folder = new URL('samples/', import.meta.url);
  const files = readdirSync(folder)
    .sort()
    .map((name) => ({
      name,
      bytes: new Uint8Array(readFileSync(new URL(name, folder))),
      read: CALLS.find(([pattern]) => pattern.test(name))[1],
    }));
  const month = files.find(({ name }) => name.startsWith('eiopa'));
  return [...files, { ...month, name: 'month.zip', bytes: zipSync({ 'Term_Structures.xlsx': month.bytes }) }];
}

function mutator(random) {
  const below = (count) => Math.floor(random() * count);
  const pick = (items) => items[below(items.length)];
  const inPieces = (pattern, change) => (text) => {
    const pieces = text.split(pattern);
    change(pieces, below(pieces.length));
    return pieces.join('');
  };
  const [words, lines] = [/([\w.]+)/, /(?<=\n|<\/row>|<\/Axis>)/];
  const edits = [
    inPieces(words, (pieces, at) => pieces.splice(at, 1, pick(TOKENS))),
    inPieces(/(\d+)/, (pieces, at) => pieces.splice(at | 1, 1, pick(TOKENS))),
    inPieces(words, (pieces, at) => pieces.splice(at, 1, pick(pieces))),
    inPieces(words, (pieces, at) => pieces.splice(at, 0, pick(TOKENS).repeat(2 ** below(14)))),
    inPieces(lines, (pieces, at) => pieces.splice(at, 1 + below(3))),
    inPieces(lines, (pieces, at) =>
      pieces.splice(
        at,
        0,
        pick(pieces)
          .slice(0, 500)
          .repeat(2 ** below(9)),
      ),
    ),
    (text) => text.slice(0, below(text.length)),
  ];
  function mutate(bytes, isArchive) {
    if (random() < 0.15) {
      const changed = bytes.slice(0, random() < 0.2 ? below(bytes.length) : undefined);
      for (let count = 1 + below(4); count > 0; count--) changed[below(changed.length)] = pick([0, 255, below(256)]);
      return changed;
    }
    if (isArchive) {
      // Packed again, so that the damage gets past the checksums.
      const members = unzipSync(bytes);
      const name = pick(Object.keys(members).filter((path) => !/theme|docProps|Content_Types|^_rels/.test(path)));
      return zipSync({ ...members, [name]: mutate(members[name], name.endsWith('.xlsx')) }, { level: 1 });
    }
    let text = strFromU8(bytes);
    for (let count = 1 + below(3); count > 0; count--) text = pick(edits)(text);
    return strToU8(text);
  }
  return { pick, mutate };
}

/** Tries one damaged file for each seed from `first`, while `goesOn(tried)`. */
export function fuzz(first, goesOn) {
  const files = samples();
  const summary = { tried: 0, read: 0, formats: {}, seconds: 0, megabytes: 0, faults: [] };
  for (let seed = first; goesOn(summary.tried); seed++) {
    const random = seedrandom.xor4096(`fuzz ${seed}`);
    const { pick, mutate } = mutator(random);
    const { name, bytes, read } = pick(files);
    const damaged = mutate(bytes, /\.(xlsx|zip)$/.test(name));
    const call = random() < 0.8 ? read : pick(CALLS)[1];
    const before = process.cpuUsage();
    try {
      call(damaged);
      summary.read++;
    } catch (error) {
      if (!(error instanceof InputError)) summary.faults.push(`seed ${seed}, ${name}: ${error.stack}`);
    }
    const { user, system } = process.cpuUsage(before);
    if ((user + system) / 1e6 > summary.seconds)
      Object.assign(summary, { seconds: (user + system) / 1e6, slowest: seed });
    const format = name.split('.').pop();
    summary.formats[format] = (summary.formats[format] ?? 0) + 1;
    summary.tried++;
  }
  return { ...summary, megabytes: process.resourceUsage().maxRSS / 1024 };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [seconds = 60, first = 1] = process.argv.slice(2).map(Number);
  const summary = fuzz(first, (tried) => tried === 0 || performance.now() < 1000 * seconds);
  console.log(summary);
  const isWithin = summary.seconds <= BOUNDS.seconds && summary.megabytes <= BOUNDS.megabytes;
  process.exitCode = isWithin && summary.faults.length === 0 ? 0 : 1;
}
