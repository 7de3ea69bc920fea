import { binary } from './simulation.generated.js';
import { createWorkspace, type Workspace } from './workspace.js';

/** A `byteOffset` in the workspace. */
type Address = number;

/** The exports of `assembly/simulation.module.ts`, each described at its source. */
export interface SimulationKernels {
  rotateRows(first: Address, second: Address, cosine: number, sine: number): void;
  scrambleSobol(bits: Address, offsets: Address, count: number, first: number, seed: number): void;
  normalsFromBits(normals: Address, bits: Address, count: number, coefficients: Address, scratch: Address): void;
}

export type SimulationWorkspace = Workspace<SimulationKernels>;

export function createSimulationWorkspace<Built>(build: (workspace: SimulationWorkspace) => Built): Promise<Built> {
  return createWorkspace(binary, build);
}
