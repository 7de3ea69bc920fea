// Compiled by both TypeScript and AssemblyScript: where the market kernels find each row and coefficient.

// Rows of a market table. The first four are the year's outcome, and a shifted view has only those.
export const DISCOUNT = 0;
export const EQUITY_GROWTH = 1;
export const SHORT_RATE = 2;
export const PROPERTY_GROWTH = 3;
export const VIEW_ROWS = 4;
export const FACTOR = 4;
export const FACTOR_VARIANCE = 5;
export const RATE_VOLATILITY = 6;
export const EQUITY_VOLATILITY = 7;
export const PROPERTY_VOLATILITY = 8;
export const MARKET_ROWS = 9;

// Coefficients of one step, for unit volatilities. models/gaussian-step.ts derives them.
export const DECAY = 0;
export const LOADING = 1;
export const VARIANCE_GAIN = 2;
export const INTEGRAL_VARIANCE = 3;
export const FACTOR_ON_SHOCK = 4;
export const FACTOR_ON_RESIDUAL = 5;
export const INTEGRAL_ON_SHOCK = 6;
export const INTEGRAL_ON_RESIDUAL = 7;
export const CORRELATION = 8;
export const COMPLEMENT = 9;
export const ROOT_LENGTH = 10;
export const FORWARD_INTEGRAL = 11;
export const SHORT_RATE_LEVEL = 12;
export const SHORT_RATE_CONVEXITY = 13;
// Three in a row: property's shock on equity's normal, the rate's, and its own.
export const PROPERTY_LOADINGS = 14;
export const STEP_COEFFICIENTS = 17;
