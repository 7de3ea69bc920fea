// From a program's steps to a WebAssembly module. Only structure goes in: every value stays data, read as it runs.

import type { Steps } from '../core/turns.js';
import { dropUnused, spreadActivity, traceAll } from './analysis.js';
import { type Call, slotsOf } from './call.js';
import { backwardLoop, recordingLoop, smoothed } from './derivative.js';
import { encodeLoop, type Target } from './encoder.js';
import type { Graph, Place } from './graph.js';
import { tracedCopyOf } from './operators.js';
import { playerBody } from './script.js';
import { Slot, type Table } from './table.js';
import { moduleBytes } from './wasm.js';

export interface Structure {
  readonly single: boolean;
  readonly lanes: number;
  readonly layers: number;
  /** Two more follow these: that of the spare rows, and that of the tape or else of the script. */
  readonly cursors: number;
  readonly tables: readonly Table<unknown>[];
  /** Formulas that run one after the other, and can share loops. */
  readonly groups: readonly (readonly Call[])[];
  readonly plainCalls: readonly Call[];
  /** The fields that the caller reads. */
  readonly kept: readonly number[];
}

/** One loop, as indices of the module's functions. With a derivative, `forward` records its tape. */
export interface Kernel {
  readonly forward: number;
  readonly backward?: number;
  readonly tapeRows: number;
  readonly cursors: readonly number[];
}

export interface Compiled {
  /** Its function 0 plays a script. */
  readonly module: WebAssembly.Module;
  /** For each group. */
  readonly kernels: readonly (readonly Kernel[])[];
  /** They go in memory just after the cursors' addresses. */
  readonly constants: readonly number[];
  readonly spareRows: number;
  /** The fields that may be other than 0, that are kept up to date, and that have slopes. */
  readonly varying: ReadonlySet<number>;
  readonly live: ReadonlySet<number>;
  readonly active: ReadonlySet<number>;
}

/** The bytes at the start of memory that hold the cursors' addresses. */
export function addressBytes({ cursors, layers }: Pick<Structure, 'cursors' | 'layers'>): number {
  return 8 * Math.ceil(((cursors + 2) * layers) / 2);
}

function fieldsOf(
  tables: readonly Table<unknown>[],
  test: (table: Table<unknown>, field: number) => unknown,
): number[] {
  return tables.flatMap((table) =>
    table.promised.flatMap((_, field) => (test(table, field) ? table.firstField + field : [])),
  );
}

function cursorsOf(loop: Graph, limit: number): number[] {
  const places = [...loop.needed(), ...loop.stores.values()].flatMap(({ place }) => place ?? []);
  return [...new Set(places.map(({ cursor }) => cursor))].filter((cursor) => cursor < limit);
}

function* compileAfresh(structure: Structure): Steps<Compiled> {
  const { single, lanes, layers, cursors, tables, groups, plainCalls } = structure;
  // A plain function may read or write any field that it is given.
  const plainSlots = plainCalls.flatMap(slotsOf);
  const live = new Set([...structure.kept, ...plainSlots.map(({ field }) => field)]);
  const varying = new Set(fieldsOf(tables, (table, field) => table.promised[field]));
  for (const { field, shared } of plainSlots) if (!shared) varying.add(field);

  let [spareRows, spareField] = [0, -1];
  const spareRow = (offset: number): Place => {
    spareRows = Math.max(spareRows, offset + 1);
    varying.add(--spareField);
    return { cursor: cursors, layer: 0, offset, field: spareField, shared: false };
  };
  const tapeRow = (offset: number): Place => ({ cursor: cursors + 1, layer: 0, offset, field: -1, shared: false });
  const exact = yield* traceAll(groups, { varying, spareRow });
  const traced = layers > 1 ? exact.map((loops) => loops.map(smoothed)) : exact;
  dropUnused(traced.flat(), varying, live);
  const active = new Set(layers > 1 ? fieldsOf(tables, (table) => table.input) : []);
  if (layers > 1) spreadActivity(traced.flat(), plainCalls, active);

  const constants: number[] = [];
  const target: Target = {
    single,
    lanes,
    pointerOf: ({ cursor, layer }) => 4 * (cursor * layers + layer),
    addressOf(constant) {
      const known = constants.findIndex((other) => Object.is(other, constant));
      return addressBytes(structure) + (single ? 4 : 8) * (known < 0 ? constants.push(constant) - 1 : known);
    },
  };
  const bodies = [playerBody(4 * (cursors + 1) * layers)];
  const encode = (loop: Graph): number => bodies.push(encodeLoop(loop, target)) - 1;
  const kernels: Kernel[][] = [];
  for (const loops of traced) {
    const own: Kernel[] = [];
    for (const loop of loops.filter(({ stores }) => stores.size > 0)) {
      const forward = encode(layers > 1 ? recordingLoop(loop, tapeRow) : loop);
      const backward = layers > 1 ? encode(backwardLoop(loop, tapeRow, active, layers - 1)) : undefined;
      own.push({ forward, backward, tapeRows: loop.stores.size, cursors: cursorsOf(loop, cursors) });
      yield;
    }
    kernels.push(own);
  }
  return { module: new WebAssembly.Module(moduleBytes(bodies)), kernels, constants, spareRows, varying, live, active };
}

/** A record that `seen` already has is only numbered. */
function describe(tree: unknown, seen: Map<object, number>): string {
  if (tree instanceof Slot) return `${tree.cursor}+${tree.offset}#${tree.field}`;
  if (typeof tree !== 'object' || tree === null) return `${typeof tree} ${tree}`;
  if (seen.has(tree)) return `@${seen.get(tree)}`;
  seen.set(tree, seen.size);
  let text = '{';
  for (const key in tree) text += `${key}:${describe(tree[key as never], seen)},`;
  return `${text}}`;
}

function keyOf({ tables, groups, plainCalls, ...rest }: Structure): string {
  const seen = new Map<object, number>();
  const layouts = tables.map(({ promised, shared, input }) => `${promised.join('')} ${shared} ${input}`);
  const calls = [...groups, plainCalls].map((group) =>
    group.map(({ run, parameters, into }) => `${tracedCopyOf(run)?.id} ${describe([parameters, into], seen)}`),
  );
  return JSON.stringify([rest, layouts, calls]);
}

const MODULES_KEPT = 64;

/** The least recently used comes first. */
const cache = /* @__PURE__ */ new Map<string, Compiled>();

export function* compile(structure: Structure): Steps<Compiled> {
  const key = keyOf(structure);
  const compiled = cache.get(key) ?? (yield* compileAfresh(structure));
  cache.delete(key);
  cache.set(key, compiled);
  if (cache.size > MODULES_KEPT) cache.delete(cache.keys().next().value as string);
  return compiled;
}
