// A worker's side of any executor: requests in, replies out, all of them plain data.

import { deserialize, serialize } from 'node:v8';
import { InputError, type PackedError, packError, unpackError } from '../core/errors.js';
import type { ChunkRunner, TaskContext } from '../core/executor.js';
import { atOnce } from '../core/turns.js';
import { withLibraryProblems } from './problems.js';
import { TASKS } from './tasks.js';

export interface ChunkRequest {
  /** Requests with the same id have the same task and input. */
  readonly runId: string;
  readonly task: string;
  /** From {@link encodeInput}. */
  readonly input: Uint8Array;
  readonly chunk: unknown;
}

export type ChunkReply = { readonly output: unknown } | { readonly error: PackedError };

/** A worker is not told when a run ends, so it keeps the set-up of the last few. */
const RUNS_KEPT = 4;

function pathToFunction(value: unknown, path: string, seen: Set<unknown>): string | undefined {
  if (typeof value === 'function') return path;
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value) || seen.has(value)) return undefined;
  seen.add(value);
  for (const [key, child] of Object.entries(value)) {
    const found = pathToFunction(child, path ? `${path}.${key}` : key, seen);
    if (found) return found;
  }
  return undefined;
}

export function encodeInput(input: unknown): Uint8Array {
  try {
    return serialize(input);
  } catch (error) {
    const field = pathToFunction(input, '', new Set());
    if (!field) throw error;
    const remedy = "Run inline, or export it from one of the executor's modules and give { custom: name, parameters }";
    throw new InputError('type', field, `is a function, which cannot be sent to a worker. ${remedy}`);
  }
}

export function outputOf(reply: ChunkReply): unknown {
  if ('error' in reply) throw unpackError(reply.error);
  return reply.output;
}

export function chunkServer(context: () => Promise<TaskContext>): (request: ChunkRequest) => Promise<ChunkReply> {
  const runs = new Map<string, Promise<ChunkRunner<never, unknown>>>();
  const start = async ({ task: name, input }: ChunkRequest): Promise<ChunkRunner<never, unknown>> => {
    const task = TASKS.find((candidate) => candidate.name === name);
    if (!task) throw new Error(`This worker has no task '${name}'. Is it another version of solvency-kit?`);
    // A private copy, because typed arrays are read as views of the bytes.
    return task.start(deserialize(Buffer.from(input)) as never, withLibraryProblems(await context()));
  };
  return async (request) => {
    try {
      const runner = runs.get(request.runId) ?? start(request);
      runs.delete(request.runId);
      runs.set(request.runId, runner);
      if (runs.size > RUNS_KEPT) runs.delete(runs.keys().next().value as string);
      return { output: atOnce((await runner)(request.chunk as never)) };
    } catch (error) {
      return { error: packError(error) };
    }
  };
}
