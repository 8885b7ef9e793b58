import fs from 'node:fs';
import path from 'node:path';
import { readUbl, writeUbl } from '@chainplan/ubl';
import { validateXML } from 'xmllint-wasm';
import { besideProject } from './command.js';

/** OASIS's schemas and samples, if they lie beside the project. */
export const UBL_FOLDER = besideProject('public/ubl-2.1');
export const WITHOUT_UBL_FOLDER = 'The UBL 2.1 schemas and samples are not beside the project.';

export const sample = (name) => fs.readFileSync(path.join(UBL_FOLDER, `xml/UBL-${name}.xml`));
export const xmlOf = ({ base64 }) => Buffer.from(base64, 'base64').toString();
export const readFile = ({ base64 }) => readUbl(Buffer.from(base64, 'base64'));
export const base64Of = (xml) => Buffer.from(xml).toString('base64');

/** What libxml2 finds wrong with documents of one type. */
export async function schemaErrors(type, documents) {
  const load = (fileName) => ({
    fileName,
    contents: fs.readFileSync(path.join(UBL_FOLDER, 'xsdrt', fileName), 'utf8'),
  });
  const { errors } = await validateXML({
    xml: documents.map((contents, i) => ({ fileName: `${i}.xml`, contents })),
    schema: load(`maindoc/UBL-${type}-2.1.xsd`),
    preload: fs.readdirSync(path.join(UBL_FOLDER, 'xsdrt/common')).map((name) => load(`common/${name}`)),
    maxMemoryPages: 2048,
  });
  return errors.map(({ rawMessage }) => rawMessage);
}

/** An ERP's document, by default from the flour chain's mill to its shop. */
export function erpXml(type, number, lines, head = {}) {
  const parties = { seller: { ids: ['M'] }, buyer: { ids: ['S'] } };
  const numbered = lines.map((line, i) => ({ id: String(10 * (i + 1)), item: {}, ...line }));
  return writeUbl({ type, number, issued: '2027-01-10', notes: [], orders: [], ...parties, ...head, lines: numbered });
}
