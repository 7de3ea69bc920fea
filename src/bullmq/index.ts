/**
 * An executor and a worker on BullMQ and Redis. Node only.
 * @module
 */
export { type BullmqExecutorOptions, bullmqExecutor } from './executor.js';
export type { BullmqQueueOptions } from './queue-options.js';
export { type BullmqWorker, type StartBullmqWorkerOptions, startBullmqWorker } from './worker.js';
