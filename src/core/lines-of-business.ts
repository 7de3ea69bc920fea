/** Those that the law treats apart. `'otherLife'` is life business with neither profit sharing nor units. */
export const LINES_OF_BUSINESS = ['withProfit', 'unitLinked', 'otherLife', 'health', 'nonLife'] as const;

export type LineOfBusiness = (typeof LINES_OF_BUSINESS)[number];

/** Any line but the with-profit one. */
export type OtherLine = Exclude<LineOfBusiness, 'withProfit'>;
