import { binary } from './regression.generated.js';
import { createWorkspace, type Workspace } from './workspace.js';

/** The exports of `assembly/regression.module.ts`, each described at its source. */
export interface RegressionKernels {
  runColumns(program: number, count: number, firstBlock: number, endBlock: number): void;
}

export type RegressionWorkspace = Workspace<RegressionKernels>;

export function createRegressionWorkspace<Built>(
  build: (workspace: RegressionWorkspace) => Built,
  expectedBytes: number,
): Promise<Built> {
  return createWorkspace(binary, build, expectedBytes);
}
