import type { AssetKind } from './asset.js';
import { cash } from './cash.js';
import { corporateBonds, heldBonds, sovereignBonds } from './held-bonds.js';
import { equity, property } from './index-holdings.js';
import { ladder, singleBond } from './ladder.js';

/** Every kind of asset, by the name that a plan gives it. */
export const ASSETS: Readonly<Record<string, AssetKind>> = {
  cash,
  equity,
  property,
  heldBonds,
  sovereignBonds,
  corporateBonds,
  singleBond,
  ladder,
};
