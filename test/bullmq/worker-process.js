import { startBullmqWorker } from 'solvency-kit/bullmq';

const worker = await startBullmqWorker(JSON.parse(process.argv[2]));
// It goes with its parent, however that ends.
process.stdin.on('end', () => process.exit()).resume();
process.once('SIGTERM', () => {
  process.stdin.destroy();
  worker.close();
});
process.on('SIGUSR2', () => console.log(process.cpuUsage().user + process.cpuUsage().system));
console.log('ready');
