import { binary } from './simulation.generated.js';
import { createWorkspace, createWorkspaceNow, type Workspace } from './workspace.js';

/** A `byteOffset` in the workspace. */
type Address = number;

/** The exports of `assembly/simulation.module.ts`, each described at its source. */
export interface SimulationKernels {
  exponentiate(values: Address, count: number): void;
  logarithm(values: Address, count: number): void;
  multiplyRow(row: Address, factors: Address): void;
  addProduct(sums: Address, first: Address, second: Address): void;
  dotRows(sums: Address, first: Address, second: Address, count: number): void;
  rotateRows(first: Address, second: Address, cosine: number, sine: number): void;
  normalsFromBits(normals: Address, bits: Address, count: number, coefficients: Address, scratch: Address): void;
  stepMarket(market: Address, equity: Address, rate: Address, residual: Address, coefficients: Address): void;
  stepProperty(market: Address, equity: Address, rate: Address, own: Address, coefficients: Address): void;
  priceBonds(prices: Address, market: Address, forwards: Address, loadings: Address, count: number): void;
  shiftMarket(view: Address, market: Address, ratios: Address, shortRateShift: Address): void;
  sumAnnuities(annuities: Address, prices: Address, count: number): void;
  sumShiftedAnnuities(annuities: Address, prices: Address, ratios: Address, count: number): void;
  rollLadder(coupons: Address, annuities: Address, count: number, value: Address, meanCoupon: Address): void;
  blendLadder(coupons: Address, annuities: Address, count: number, bought: Address, nominal: Address): void;
}

export type SimulationWorkspace = Workspace<SimulationKernels>;

export function createSimulationWorkspace<Built>(build: (workspace: SimulationWorkspace) => Built): Promise<Built> {
  return createWorkspace(binary, build);
}

export function createSimulationWorkspaceNow<Built>(build: (workspace: SimulationWorkspace) => Built): Built {
  return createWorkspaceNow(binary, build);
}
