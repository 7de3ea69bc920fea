// EIOPA's identifiers name a country. Only its newer workbooks say, on a hidden sheet, what its currency is.

const EURO_USERS = 'EUR AT BE CY DE EE ES FI FR GR IE IT LU LV MT NL PT SI SK';
/** These start with their country's code. */
const OWN_CURRENCIES =
  'AUD BGN BRL CAD CHF CLP CNY COP CZK DKK GBP HKD HRK HUF INR ISK JPY KRW LTL MXN MYR NOK NZD PLN RON RUB SEK SGD THB TRY TWD USD ZAR';
const EURO_SINCE: Readonly<Record<string, string>> = { LT: '2015-01-01', HR: '2023-01-01', BG: '2026-01-01' };

/** The ISO code of a country's currency on an ISO date, where known. */
export function currencyOf(country: string, date: string): string | undefined {
  if (EURO_USERS.split(' ').includes(country) || date >= (EURO_SINCE[country] ?? '9')) return 'EUR';
  const issuer = country === 'LI' ? 'CH' : country;
  return OWN_CURRENCIES.split(' ').find((currency) => currency.slice(0, 2) === issuer);
}

/** One code for a country in every year: EIOPA has written GB and UK, and EU for the euro area. */
export function isoCountry(code: string): string {
  return code === 'UK' ? 'GB' : code === 'EU' ? 'EUR' : code;
}

/** The country that starts an identifier. The first workbooks have its currency there. */
export function countryOf(code: string): string {
  return code === 'EUR' ? code : isoCountry(code.slice(0, 2));
}
