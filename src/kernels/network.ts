import { binary } from './network.generated.js';
import { createWorkspace, type Workspace } from './workspace.js';

/** A `byteOffset` in the workspace. */
type Address = number;

/** The exports of `assembly/network.module.ts`, each described at its source. */
export interface NetworkKernels {
  multiplyMatrices(
    product: Address,
    left: Address,
    rowStep: number,
    innerStep: number,
    right: Address,
    bias: Address,
    rows: number,
    inner: number,
    columns: number,
  ): void;
  activate(values: Address, slopes: Address, count: number, gated: boolean): void;
  curve(curvatures: Address, values: Address, count: number, gated: boolean): void;
  addEach(values: Address, others: Address, count: number): void;
  multiplyEach(values: Address, factors: Address, count: number): void;
  sumRows(sums: Address, matrix: Address, rows: number, columns: number): void;
  transpose(target: Address, matrix: Address, rows: number, columns: number): void;
  gatherRows(target: Address, matrix: Address, indices: Address, rows: number, columns: number): void;
  adamStep(state: Address, count: number, rate: number, decay: number, firstShare: number, secondShare: number): void;
}

export type NetworkWorkspace = Workspace<NetworkKernels>;

export function floats(workspace: NetworkWorkspace, length: number): Float32Array {
  const { buffer, byteOffset } = workspace.integers(length);
  return new Float32Array(buffer, byteOffset, length);
}

export function createNetworkWorkspace<Built>(build: (workspace: NetworkWorkspace) => Built): Promise<Built> {
  return createWorkspace(binary, build);
}
