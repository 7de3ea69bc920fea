import { annuities } from './annuities/annuities.js';
import { costs } from './costs/costs.js';
import { customProducts } from './custom/custom-products.js';
import { givenLiabilities } from './given/given-liabilities.js';
import { multiSupport } from './multi-support/multi-support.js';
import type { Product } from './product.js';
import { protection } from './protection/protection.js';
import { reinsurance } from './reinsurance/reinsurance.js';
import { savings } from './savings/savings.js';
import { unitLinked } from './unit-linked/unit-linked.js';

/** Every kind of contract, by the fund's field that lists it. */
export const PRODUCTS: Readonly<Record<string, Product>> = {
  modelPoints: savings,
  multiSupport,
  unitLinked,
  annuities,
  protection,
  givenLiabilities,
  customProducts,
  costs,
  reinsurance,
};
