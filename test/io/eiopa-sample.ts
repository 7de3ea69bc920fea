// A small workbook in EIOPA's layout, with invented rates.
import { strToU8, zipSync } from 'fflate';

const MARKETS = [
  { name: 'Euro', code: 'EUR', rate: 0.02, adjustment: 14.000000000000002 },
  { name: 'Liechtenstein', code: 'LI', rate: 0.004, adjustment: 1 },
  { name: 'Switzerland', code: 'CH', rate: 0.005, adjustment: -4 },
  { name: 'United Kingdom', code: 'UK', rate: 0.04, adjustment: 35 },
  { name: 'Croatia', code: 'HR', rate: 0.03, adjustment: 0 },
  { name: 'Taiwan', code: 'TW', rate: 0.01, adjustment: 'n/a' },
];

/** Rows of cells from A1, by sheet name. */
export function sampleSheets(date = '31_12_2025') {
  const sheet = (isAdjusted) => {
    const row = (label, cell) => [undefined, label, ...MARKETS.map(cell)];
    const rate = ({ rate, adjustment }) => rate + (isAdjusted && adjustment !== 'n/a' ? adjustment / 1e4 : 0);
    return [
      [],
      row('Main menu', ({ name }) => name),
      row(undefined, ({ code }) => `${code}_${date}_GVT_LLP_20_EXT_40_UFR_3.30`),
      ...Object.entries({
        Coupon_freq: 0,
        LLP: 20,
        Convergence: 40,
        UFR: 3.3,
        alpha: isAdjusted ? 0.09 : 0.1,
        CRA: 10,
      }).map(([label, value]) => row(label, () => value)),
      row('VA', ({ adjustment }) => (isAdjusted ? adjustment : undefined)),
      ...Array.from({ length: 150 }, (_, i) => row(i + 1, rate)),
    ];
  };
  return { Main_Menu: [], RFR_spot_no_VA: sheet(false), RFR_spot_with_VA: sheet(true) };
}

function cellXml(cell) {
  if (cell === undefined) return '<c/>';
  if (typeof cell === 'number') return `<c><v>${cell}</v></c>`;
  return `<c t="${cell.startsWith('#') ? 'e' : 'str'}"><v>${cell}</v></c>`;
}

/** The same with every market on the curve of these annual rates. */
export function sheetsWith(rates, alpha, date = undefined) {
  const sheets = sampleSheets(date);
  for (const rows of [sheets.RFR_spot_no_VA, sheets.RFR_spot_with_VA]) {
    rows[7].fill(alpha, 2);
    for (const [i, rate] of rates.entries()) rows[10 + i].fill(rate, 2);
  }
  return sheets;
}

export function workbookBytes(sheets) {
  const each = (write) => Object.keys(sheets).map(write).join('');
  const parts = {
    'xl/workbook.xml': `<workbook><sheets>${each((name, i) => `<sheet name="${name}" r:id="r${i}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, i) => `<Relationship Id="r${i}" Type="worksheet" Target="s${i}.xml"/>`)}</Relationships>`,
  };
  for (const [i, rows] of Object.values(sheets).entries()) {
    const body = rows.map((cells) => `<row>${cells.map(cellXml).join('')}</row>`).join('');
    parts[`xl/s${i}.xml`] = `<worksheet><sheetData>${body}</sheetData></worksheet>`;
  }
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])));
}
