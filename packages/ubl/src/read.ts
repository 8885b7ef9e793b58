import { setImmediate as letOthersRun } from 'node:timers/promises';
import { msg } from '@chainplan/tables';
import { decode } from './decode.js';
import type { DocumentLine, DocumentType, Party, UblDocument } from './document.js';
import type { Element } from './element.js';
import { LIMITS, tooManyLines } from './limits.js';
import { parse } from './parse.js';
import { despatchLines, forecastLines, orderLines } from './read-lines.js';

const LINES_IN_ONE_GO = 500;

/** For each type, the name of its lines, and what gives their reader the defaults in the document's head. */
const LINES: Record<DocumentType, [string, (root: Element) => (line: Element) => DocumentLine[]]> = {
  Forecast: ['ForecastLine', forecastLines],
  Order: ['OrderLine', orderLines],
  OrderResponse: ['OrderLine', orderLines],
  DespatchAdvice: ['DespatchLine', despatchLines],
};

/** Throws a `DocumentError`. Files that say the same give equal results, however they are spelled. */
export async function readUbl(bytes: Uint8Array): Promise<UblDocument> {
  const root = await parse(decode(bytes));
  const type = root.name as DocumentType;
  const totals = root.find('AnticipatedMonetaryTotal') ?? root.find('LegalMonetaryTotal');
  return {
    type,
    number: root.id(),
    version: root.find('VersionID')?.word(),
    issued: root.need('IssueDate').date(),
    notes: root.all('Note').flatMap((note) => note.prose() || []),
    ...partiesOf(root),
    code: (root.find('OrderResponseCode') ?? root.find('DocumentStatusCode'))?.word(),
    currency: root.find('DocumentCurrencyCode')?.word(),
    total: totals?.find('LineExtensionAmount')?.amount(),
    orders: root.all('OrderReference').map((reference) => reference.id()),
    lines: await linesOf(root, type),
  };
}

async function linesOf(root: Element, type: DocumentType): Promise<DocumentLine[]> {
  const [name, readerFor] = LINES[type];
  const [read, lines] = [readerFor(root), [] as DocumentLine[]];
  for (const [i, element] of root.all(name).entries()) {
    if (i % LINES_IN_ONE_GO === LINES_IN_ONE_GO - 1) await letOthersRun();
    for (const line of read(element)) if (lines.push(line) > LIMITS.lines) throw tooManyLines();
  }
  if (lines.length === 0 && type !== 'OrderResponse') throw root.error(msg('has no {name}.', { name }));
  return lines;
}

function partiesOf(root: Element): Pick<UblDocument, 'seller' | 'buyer'> {
  const [seller, buyer] = [root.find('SellerSupplierParty'), root.find('BuyerCustomerParty')];
  if (root.name === 'Forecast') {
    // Orders are forecast by their buyer, and sales by their seller.
    const ofOrders = root.find('ForecastPurposeCode')?.word() === 'ORDER_FORECAST';
    const customer = buyer ?? (ofOrders ? root.need('SenderParty') : undefined);
    return {
      seller: partyOf(seller ?? root.need(ofOrders ? 'ReceiverParty' : 'SenderParty')),
      buyer: customer && partyOf(customer),
    };
  }
  const ships = root.name === 'DespatchAdvice';
  return {
    seller: partyOf(seller ?? root.need(ships ? 'DespatchSupplierParty' : 'SellerSupplierParty')),
    buyer: partyOf(buyer ?? root.need(ships ? 'DeliveryCustomerParty' : 'BuyerCustomerParty')),
  };
}

function partyOf(role: Element): Party {
  const party = role.find('Party') ?? role;
  const ids = [...party.all('PartyIdentification').map((each) => each.find('ID')), party.find('EndpointID')];
  const name = party.all('PartyName')[0]?.find('Name') ?? party.all('PartyLegalEntity')[0]?.find('RegistrationName');
  return { ids: ids.flatMap((id) => id?.word() ?? []), name: name?.word() };
}
