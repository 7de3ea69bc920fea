// Runs every example at its full size, from a copy in another project.
import { runChecks } from './project.js';
import { exampleChecks } from './run-example.js';

await runChecks(exampleChecks('examples'));
