export const LINES_OF_BUSINESS = ['withProfit', 'unitLinked', 'otherLife', 'health', 'nonLife'] as const;

/** The lines that the law treats apart. `'otherLife'` is life business with neither profit sharing nor units. */
export type LineOfBusiness = (typeof LINES_OF_BUSINESS)[number];
