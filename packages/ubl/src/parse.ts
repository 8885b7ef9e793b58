import { setImmediate as letOthersRun } from 'node:timers/promises';
import { at, last, type Some } from '@chainplan/lists';
import { msg, quote, type Text } from '@chainplan/tables';
import { SaxesParser, type SaxesTagNS } from 'saxes';
import { CAC, CBC, DOCUMENT_TYPES, namespaceOf } from './document.js';
import { Element } from './element.js';
import { DocumentError, LIMITS, tooManyLines } from './limits.js';

/** Characters parsed in one go, which takes a few milliseconds. */
const CHUNK = 65_536;
const LINES = new Set(['ForecastLine', 'OrderLine', 'DespatchLine']);

/** The elements of a document of one of the four types. It stops at the first fault or limit. */
export async function parse(given: string): Promise<Element> {
  const xml = given.trimStart();
  if (!xml.startsWith('<')) throw new DocumentError(msg('The file is not XML.'));
  let blankLines = 0;
  for (let index = given.length - xml.length - 1; index >= 0; index--) if (given[index] === '\n') blankLines++;
  const parser = new SaxesParser({ xmlns: true, position: false });
  const line = (): number => parser.line + blankLines;
  const refuse = (cause: Text): never => {
    throw new DocumentError(cause, line());
  };
  const top = new Element('', 0);
  const open: Some<Element> = [top];
  let [nodes, lines, attributes] = [0, 0, 0];

  function count(): void {
    if (++nodes > LIMITS.nodes)
      refuse(msg('There are more than {nodes} elements and attributes. Split the document.', { nodes: LIMITS.nodes }));
  }

  function add(words: string): void {
    const element = last(open);
    if (element.children.length === 0) element.content += words;
  }

  parser.on('error', ({ message }) => {
    const detail = message.slice(0, 100);
    refuse(msg('The XML is broken: {detail}', { detail }));
  });
  parser.on('doctype', () => refuse(msg('A DOCTYPE is not allowed. Remove it.')));
  parser.on('attribute', () => {
    count();
    if (++attributes > LIMITS.attributes)
      refuse(msg('An element has more than {attributes} attributes.', { attributes: LIMITS.attributes }));
  });
  parser.on('text', add);
  parser.on('cdata', add);
  parser.on('closetag', () => open.pop());
  parser.on('opentag', (tag) => {
    count();
    attributes = 0;
    if (open.length > LIMITS.nesting)
      refuse(msg('Elements are nested more than {nesting} deep.', { nesting: LIMITS.nesting }));
    if (open.length === 2 && LINES.has(tag.local) && ++lines > LIMITS.lines) throw tooManyLines();
    const fault = open.length === 1 ? faultOfRoot(tag) : faultOfPart(tag, open[2]?.name ?? tag.local);
    if (fault) refuse(fault);
    const { unitCode, currencyID } = tag.attributes;
    const element = new Element(tag.local, line(), unitCode?.value, currencyID?.value);
    last(open).children.push(element);
    open.push(element);
  });

  for (let start = 0; start < xml.length; start += CHUNK) {
    if (start > 0) await letOthersRun();
    parser.write(xml.slice(start, start + CHUNK));
  }
  parser.close();
  return at(top.children, 0);
}

function faultOfRoot({ local, uri }: SaxesTagNS): Text | undefined {
  const types = DOCUMENT_TYPES.join(', ');
  if (!DOCUMENT_TYPES.some((type) => type === local))
    return msg('{local} is not among the UBL documents that are read: {types}.', { local: quote(local), types });
  if (uri === namespaceOf(local)) return undefined;
  return msg('{local} must be in the namespace {local2}.', { local, local2: namespaceOf(local) });
}

/** To skip a foreign element could be to skip a quantity. Only extensions may hold them. */
function faultOfPart({ name, uri }: SaxesTagNS, section: string): Text | undefined {
  if (uri === CAC || uri === CBC || section === 'UBLExtensions') return undefined;
  return msg("{name} is not in a namespace of UBL's components.", { name: quote(name) });
}
