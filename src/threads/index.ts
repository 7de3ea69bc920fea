/**
 * An executor on worker threads. Node only.
 * @module
 */
export { type ThreadPoolOptions, threadPool } from './thread-pool.js';
