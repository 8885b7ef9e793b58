import { zipSync } from 'fflate';
import { addressOf, isLiteral, textOf, type WrittenCell, type WrittenSheet } from '../cells.js';
import { requireWithin } from '../limits.js';
import { needsGuard } from '../spelling/literals.js';
import { LITERAL_STYLE } from './xlsx-styles.js';

const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const CONTENT = 'application/vnd.openxmlformats-officedocument.spreadsheetml';
export const XLSX_TYPE = `${CONTENT}.sheet`;

/** Text is formatted as text, so that a code keeps its zeros when someone edits it. */
const STYLE = { text: 1, literal: 2, header: 3, literalHeader: 4 };
const AS_TEXT = 'numFmtId="49" applyNumberFormat="1" borderId="0"';
const [PLAIN, EXACT] = [`${AS_TEXT} xfId="0"`, `${AS_TEXT} xfId="1" quotePrefix="1"`];
const BOLD = 'fontId="1" fillId="2" applyFont="1" applyFill="1"';
const STYLES = `<styleSheet ${MAIN}>
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="3"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill><fill><patternFill patternType="solid"><fgColor rgb="FFE7EEF7"/></patternFill></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="2"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/><xf numFmtId="49" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="5"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
<xf ${PLAIN} fontId="0" fillId="0"/><xf ${EXACT} fontId="0" fillId="0"/><xf ${PLAIN} ${BOLD}/><xf ${EXACT} ${BOLD}/></cellXfs>
<cellStyles count="2"><cellStyle name="Normal" xfId="0" builtinId="0"/><cellStyle name="${LITERAL_STYLE}" xfId="1"/></cellStyles>
</styleSheet>`;
const LONGEST_TAB = 31;

/** A workbook of values. It holds no formula, whatever its text says. */
export function writeXlsx(sheets: readonly WrittenSheet[]): Uint8Array {
  const paths = sheets.map((_, i) => `worksheets/sheet${i + 1}.xml`);
  const relations = (targets: [type: string, path: string][]): string =>
    `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${targets.map(([type, path], i) => `<Relationship Id="rId${i + 1}" Type="${RELATIONS}/${type}" Target="${path}"/>`).join('')}</Relationships>`;
  const override = (path: string, type: string): string =>
    `<Override PartName="/xl/${path}" ContentType="${CONTENT}.${type}+xml"/>`;
  const tabs = safeNames(sheets, LONGEST_TAB).map(
    (name, i) => `<sheet name="${escape(name)}" sheetId="${i + 1}" r:id="rId${i + 1}"/>`,
  );
  const parts = {
    '[Content_Types].xml': `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>${override('workbook.xml', 'sheet.main')}${override('styles.xml', 'styles')}${paths.map((path) => override(path, 'worksheet')).join('')}</Types>`,
    '_rels/.rels': relations([['officeDocument', 'xl/workbook.xml']]),
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>${tabs.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relations([
      ...paths.map((path): [string, string] => ['worksheet', path]),
      ['styles', 'styles.xml'],
    ]),
    'xl/styles.xml': STYLES,
    ...Object.fromEntries(sheets.map((sheet, i) => [`xl/${paths[i]}`, worksheet(sheet)])),
  };
  const declared = Object.entries(parts).map(([path, xml]) => [
    path,
    Buffer.from(`<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n${xml}`),
  ]);
  return zipSync(Object.fromEntries(declared), { level: 3 });
}

/** Names that a tab or a file may have, each different from the others. */
export function safeNames(sheets: readonly { name: string }[], longest: number): string[] {
  const taken = new Set<string>();
  return sheets.map(({ name }) => {
    const safe = (length: number): string =>
      [...name.replace(/[\p{C}\\/?*[\]:<>|"]/gu, ' ')]
        .reduce((kept, letter) => (kept.length + letter.length > length ? kept : kept + letter), '')
        .replace(/^[\s'.]+|[\s'.]+$/g, '') || '_';
    let unique = safe(longest);
    for (let n = 2; taken.has(unique.toLowerCase()); n++) unique = `${safe(longest - 5)} ${n}`;
    taken.add(unique.toLowerCase());
    return unique;
  });
}

function worksheet({ name, rows }: WrittenSheet): string {
  requireWithin('rows', rows.length, name);
  requireWithin('columns', rows[0]?.length ?? 0, name);
  const sample = rows.slice(0, 100);
  const columns = (rows[0] ?? []).map((_, i) => {
    const width = Math.min(70, 3 + Math.max(6, ...sample.map((row) => textOf(row[i] ?? undefined).length)));
    const style = typeof rows[1]?.[i] === 'string' ? ` style="${STYLE.text}"` : '';
    return `<col min="${i + 1}" max="${i + 1}" width="${width}" customWidth="1"${style}/>`;
  });
  const lines = rows.map(
    (cells, row) => `<row r="${row + 1}">${cells.map((cell, column) => cellXml(cell, row, column)).join('')}</row>`,
  );
  const frozen =
    '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>';
  return `<worksheet ${MAIN}>${frozen}${columns.length > 0 ? `<cols>${columns.join('')}</cols>` : ''}<sheetData>${lines.join('')}</sheetData></worksheet>`;
}

function cellXml(cell: WrittenCell, row: number, column: number): string {
  if (cell === undefined || cell === null) return '';
  const at = addressOf(row, column);
  if (typeof cell === 'number') return `<c r="${at}"><v>${cell}</v></c>`;
  if (typeof cell === 'boolean') return `<c r="${at}" t="b"><v>${Number(cell)}</v></c>`;
  const literal = isLiteral(cell) || needsGuard(cell);
  const style = row === 0 ? (literal ? STYLE.literalHeader : STYLE.header) : literal ? STYLE.literal : STYLE.text;
  return `<c r="${at}" s="${style}" t="inlineStr"><is><t${literal ? ' xml:space="preserve"' : ''}>${escape(textOf(cell))}</t></is></c>`;
}

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\n': '\n',
  '\t': '\t',
};

/** What XML cannot hold is written as _x000D_, and so is the underscore of text that looks like that. */
function escape(words: string): string {
  return words.replace(
    /[&<>"\p{Cc}\ufffe\uffff]|_(?=[xX][\da-fA-F]{4})/gu,
    (sign) => ENTITIES[sign] ?? `_x${sign.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  );
}
