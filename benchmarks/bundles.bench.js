// The size of a minified bundle that imports only some names from the root.
import { BUNDLE_LIMITS, bundleOf } from '../test/support/bundle.js';
import { goal, table } from './tables.js';

const rows = [...Object.keys(BUNDLE_LIMITS), 'loadProxy, evaluateProxy', 'marketScr, eu2026Rules'].map((names) => {
  const size = Buffer.byteLength(bundleOf(names)) / 1000;
  return [`\`${names}\``, BUNDLE_LIMITS[names] ? goal(size, { atMost: BUNDLE_LIMITS[names] / 1000 }) : size];
});
table(['Imports', 'kB'], rows);
