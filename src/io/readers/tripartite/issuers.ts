// How the regulation sorts a template's issuers, from the CIC and the country.
import type { EquityClass, IssuerKind } from '../../../core/asset-classes.js';

const EURO_AREA = 'AT BE BG CY DE EE ES FI FR GR HR IE IT LT LU LV MT NL PT SI SK';
const EEA = `${EURO_AREA} CZ DK HU IS LI NO PL RO SE`;
const OTHER_OECD = 'AU CA CH CL CO CR GB IL JP KR MX NZ TR US';

const isAmong = (countries: string, country: string): boolean => countries.split(' ').includes(country);

/** A national currency's code starts with its country's. */
function isDomestic(currency: string, country: string): boolean {
  if (currency === 'EUR') return isAmong(EURO_AREA, country);
  return currency.slice(0, 2) === (country === 'LI' ? 'CH' : country);
}

/** For a bond of the CIC's category 1, with what had to be assumed. Article 180(2) and (3). */
export function publicIssuerOf(kind: string, country: string, currency: string): [IssuerKind, string?] {
  if (country === 'EU') return ['sovereign'];
  if (country === 'XA') return ['sovereign', 'A supranational issuer is taken as one that Article 180(2) exempts'];
  if (!['11', '12', '15', '17'].includes(kind))
    return ['corporate', 'A public issuer other than a state or central bank is taken as corporate'];
  if (!isDomestic(currency, country))
    return ['corporate', "A state's bond in another currency than its own is taken as corporate"];
  return [isAmong(EEA, country) ? 'sovereign' : 'otherSovereign'];
}

/** Type 1 is listed in the EEA or the OECD: Article 168(2). The template's zone decides, or else the CIC's country. */
export function equityClassOf(zone: string, listingCountry: string): EquityClass {
  const isType1 = zone ? zone === '1' || zone === '2' : isAmong(`${EEA} ${OTHER_OECD}`, listingCountry);
  return isType1 ? 'type1' : 'type2';
}
