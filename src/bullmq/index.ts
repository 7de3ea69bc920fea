export type { BullmqQueueOptions } from './connection.js';
export { type BullmqExecutorOptions, bullmqExecutor } from './executor.js';
export { type BullmqWorker, type BullmqWorkerOptions, startBullmqWorker } from './worker.js';
