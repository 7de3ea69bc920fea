// Threads that serve chunk requests.
import { existsSync } from 'node:fs';
import { Piscina } from 'piscina';
import { leaf, list, optional, wholeNumber, withDefault } from '../core/checks.js';
import { moduleUrl } from './modules.js';

/** The options that choose the threads and their modules, to spread into a call's own. */
export function threadFields() {
  const isModule = (value: unknown): boolean => typeof value === 'string' || value instanceof URL;
  return {
    threads: optional(wholeNumber(1, 1024)),
    modules: withDefault(list(leaf<string | URL>(isModule, { text: 'a path or a file URL' }), 0), []),
  };
}

/** The build puts this code in an entry point's folder, or one level up when several entry points share it. */
function threadFile(): string {
  const fromAbove = new URL('./worker/index.js', import.meta.url);
  return (existsSync(fromAbove) ? fromAbove : new URL('../worker/index.js', import.meta.url)).href;
}

/** A pool whose `run` takes a `ChunkRequest` and gives a `ChunkReply`. */
export function startThreads(threads: number, modules: readonly (string | URL)[]): Piscina {
  const pool = new Piscina({
    filename: threadFile(),
    name: 'runChunk',
    minThreads: threads,
    maxThreads: threads,
    // Each thread has its next chunk at hand, so it never waits for the main thread to get a core.
    concurrentTasksPerWorker: 2,
    // By default an idle thread blocks its event loop, and would never notice that a run has ended.
    atomics: 'disabled',
    // Flags such as --input-type would stop a worker from loading its file.
    execArgv: [],
    workerData: { modules: modules.map(moduleUrl) },
    recordTiming: false,
  });
  // A thread that dies rejects its own chunks. Without a listener, an idle one's death would end the process.
  pool.on('error', () => {});
  return pool;
}
