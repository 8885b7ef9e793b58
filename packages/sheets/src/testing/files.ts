import { zipSync } from 'fflate';
import { readCase } from '../cases/read-case.js';
import { describeFinding } from '../report.js';

export const file = (name, content) => ({ name, bytes: Buffer.from(content) });
export const csvs = (contents) => Object.entries(contents).map(([name, content]) => file(`${name}.csv`, content));
export const inWords = (findings) => findings.map((finding) => describeFinding(finding, 'en'));

export const problemsOf = (reading) =>
  reading.then(
    () => [],
    (error) => inWords(error.problems ?? Promise.reject(error)),
  );
export const caseOf = async (files, choices) => (await readCase(files, choices)).case;

const FORMATS = { date: 'd/m/yy', percent: '0.0%', code: '00000', money: '#,##0.00 "días" [$€-C0A]' };

/**
 * A workbook as another program might write it. A cell is a value, or { v, format }, { v, formula } or { error }.
 * A sheet is its rows, or { rows, merges, hidden }.
 */
export function workbook(sheets, { date1904 = false, parts = {} } = {}) {
  const strings = [];
  const cellXml = (cell, at) => {
    if (cell === undefined) return '';
    const { v, format, formula, error } = typeof cell === 'object' ? cell : { v: cell };
    const style = format ? ` s="${Object.keys(FORMATS).indexOf(format) + 1}"` : '';
    if (error) return `<c r="${at}" t="e"><v>${error}</v></c>`;
    if (typeof v === 'string') return `<c r="${at}" t="s"><v>${strings.push(v) - 1}</v></c>`;
    return `<c r="${at}"${style}>${formula ? `<f>${formula}</f>` : ''}${v === undefined ? '' : `<v>${v}</v>`}</c>`;
  };
  const tabs = Object.entries(sheets).map(([name, sheet]) => ({
    name,
    ...(Array.isArray(sheet) ? { rows: sheet } : sheet),
  }));
  const sheetXml = ({ rows, merges = [] }) =>
    `<worksheet><sheetData>${rows.map((cells, r) => `<row r="${r + 1}">${cells.map((cell, c) => cellXml(cell, String.fromCharCode(65 + c) + (r + 1))).join('')}</row>`).join('')}</sheetData><mergeCells>${merges.map((ref) => `<mergeCell ref="${ref}"/>`).join('')}</mergeCells></worksheet>`;
  const relation = (id, type, target) => `<Relationship Id="${id}" Type="x/${type}" Target="${target}"/>`;
  const formats = Object.values(FORMATS);
  const all = {
    'xl/workbook.xml': `<workbook><workbookPr date1904="${+date1904}"/><sheets>${tabs.map(({ name, hidden }, i) => `<sheet name="${name}" r:id="s${i}" state="${hidden ? 'hidden' : 'visible'}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${tabs.map((_, i) => relation(`s${i}`, 'worksheet', `s${i}.xml`)).join('')}${relation('a', 'styles', 'styles.xml')}${relation('b', 'sharedStrings', 'strings.xml')}</Relationships>`,
    'xl/styles.xml': `<styleSheet><numFmts>${formats.map((code, i) => `<numFmt numFmtId="${164 + i}" formatCode='${code}'/>`).join('')}</numFmts><cellXfs><xf/>${formats.map((_, i) => `<xf numFmtId="${164 + i}"/>`).join('')}</cellXfs></styleSheet>`,
    ...Object.fromEntries(tabs.map((tab, i) => [`xl/s${i}.xml`, sheetXml(tab)])),
    'xl/strings.xml': `<sst>${strings.map((words) => `<si><t>${words}</t></si>`).join('')}</sst>`,
    ...parts,
  };
  return file(
    'book.xlsx',
    zipSync(Object.fromEntries(Object.entries(all).map(([path, xml]) => [path, Buffer.from(xml)])), { level: 1 }),
  );
}

/** The serial number of an ISO day. */
export const serial = (day, system = 1900) =>
  (Date.parse(day) - (system === 1900 ? Date.UTC(1899, 11, 30) : Date.UTC(1904, 0, 1))) / 86_400_000;
