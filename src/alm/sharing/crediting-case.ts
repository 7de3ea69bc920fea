export const CREDITING_CASES = ['A', 'B', 'C', 'D'] as const;

/**
 * A: the target is met with every latent loss taken and no latent gain. B: it is met by taking just enough.
 * C: only the guarantee is met. D: not even that, so the whole profit-sharing reserve is released.
 */
export type CreditingCase = (typeof CREDITING_CASES)[number];
