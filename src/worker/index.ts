// The file that each thread of a pool runs.
import { Piscina } from 'piscina';
import { moduleLoader } from './modules.js';
import { chunkServer } from './serve.js';

export const runChunk = chunkServer(moduleLoader(Piscina.workerData.modules));
