import type { Product } from './product.js';
import { savings } from './savings/savings.js';

/** Every kind of contract. */
export const PRODUCTS: readonly Product[] = [savings];
