// What an executor asks of a thread and gets back, all of it plain data.

import { randomUUID } from 'node:crypto';
import { serialize } from 'node:v8';
import { InputError, type PackedError, unpackError } from '../core/errors.js';
import { fieldOfCode } from '../core/own-code.js';

/** Every chunk carries its run, and shared memory makes that free. */
export interface SharedRun {
  readonly id: string;
  readonly task: string;
  /** From {@link encodeInput}. */
  readonly input: Uint8Array;
  /** One flag, which a thread can read in the middle of a chunk, when no message would reach it. */
  readonly ended: Int32Array;
}

export interface ChunkRequest {
  readonly run: SharedRun;
  readonly chunk: unknown;
}

export type ChunkReply = { readonly output: unknown } | { readonly error: PackedError };

export function shareRun(task: string, bytes: Uint8Array): SharedRun {
  const input = new Uint8Array(new SharedArrayBuffer(bytes.length));
  input.set(bytes);
  return { id: randomUUID(), task, input, ended: new Int32Array(new SharedArrayBuffer(4)) };
}

/** Threads then drop the run's chunks, begun or not, and its set-up. */
export function endRun({ ended }: SharedRun): void {
  Atomics.store(ended, 0, 1);
}

export function hasEnded({ ended }: SharedRun): boolean {
  return Atomics.load(ended, 0) !== 0;
}

function pathToFunction(value: unknown, path: string, seen: Set<unknown>): string | undefined {
  if (typeof value === 'function') return fieldOfCode(value) ?? path;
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
