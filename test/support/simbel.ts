// The column names of SimBEL's sample book.
export const simbelValues = { marketValue: 'val_marche', bookValue: 'val_nc' };

export const simbelBondOptions = {
  columns: {
    ...simbelValues,
    nominal: { product: ['nb_unit', 'nominal'] },
    couponRate: 'tx_coupon',
    maturity: 'mat_res',
    issuer: 'type',
    creditStep: 'rating',
  },
  codes: { issuer: { corp: 'corporate', souv: 'sovereign' } },
};
