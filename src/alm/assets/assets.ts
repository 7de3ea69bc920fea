import type { AssetKind } from './asset.js';
import { boughtBonds } from './bought-bonds.js';
import { cash, foreignCash } from './cash.js';
import { customAssets } from './custom/custom-assets.js';
import { derivatives } from './derivatives/derivatives.js';
import { heldBonds } from './held-bonds.js';
import { equity, property } from './index-holdings.js';
import { ladder, singleBond } from './ladder.js';

/** Every kind of asset, by the name that a plan gives it. */
export const ASSETS: Readonly<Record<string, AssetKind>> = {
  cash,
  foreignCash,
  equity,
  property,
  heldBonds,
  singleBond,
  ladder,
  boughtBonds,
  derivatives,
  customAssets,
};
