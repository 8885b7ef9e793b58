import { hasSome, last, Lookup } from '@chainplan/lists';
import {
  type Amount,
  CAC,
  CBC,
  type Dates,
  type DocumentLine,
  type DocumentType,
  type Item,
  namespaceOf,
  type Party,
  type Quantity,
  type UblDocument,
} from './document.js';
import { plain } from './words.js';

/** Lines of XML, each after a line break. An element with nothing in it has none, so what is not known is left out. */
type Xml = string;

const ESCAPES = new Lookup(Object.entries({ '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' }));
const escape = (words: string): string => plain(words).replace(/[&<>"]/g, (sign) => ESCAPES.of(sign));
const indented = (parts: Xml[]): Xml => parts.join('').replaceAll('\n', '\n  ');

function cbc(name: string, value?: string, attribute?: string, setting?: string): Xml {
  if (value === undefined) return '';
  return `\n<cbc:${name}${setting ? ` ${attribute}="${escape(setting)}"` : ''}>${escape(value)}</cbc:${name}>`;
}

function cac(name: string, ...parts: Xml[]): Xml {
  const inner = indented(parts);
  return inner && `\n<cac:${name}>${inner}\n</cac:${name}>`;
}

const named = (name: string, id?: string): Xml => cac(name, cbc('ID', id));
const quantity = (name: string, given?: Quantity): Xml => cbc(name, given?.value, 'unitCode', given?.unit);
const amount = (name: string, given?: Amount): Xml => cbc(name, given?.value, 'currencyID', given?.currency);
const period = (name: string, dates?: Dates): Xml =>
  cac(name, cbc('StartDate', dates?.start), cbc('EndDate', dates?.end));
const party = (name: string, given?: Party): Xml =>
  cac(
    name,
    ...(given?.ids ?? []).map((id) => named('PartyIdentification', id)),
    cac('PartyName', cbc('Name', given?.name)),
  );
const role = (name: string, given?: Party): Xml => cac(name, party('Party', given));
const notes = (document: UblDocument): Xml => document.notes.map((note) => cbc('Note', note)).join('');
const references = ({ orders }: UblDocument): Xml => orders.map((order) => named('OrderReference', order)).join('');
const reference = ({ order, orderLine }: DocumentLine): Xml =>
  cac('OrderLineReference', cbc('LineID', orderLine), named('OrderReference', order));
const totals = (name: string, { total }: UblDocument): Xml =>
  cac(name, amount('LineExtensionAmount', total), amount('PayableAmount', total));

function item({ name, buyersCode, sellersCode, standardCode }: Item, mode?: string): Xml {
  return cac(
    'Item',
    cbc('Name', name),
    named('BuyersItemIdentification', buyersCode),
    named('SellersItemIdentification', sellersCode),
    named('StandardItemIdentification', standardCode),
    ...properties('AdditionalItemProperty', { Mode: mode }),
  );
}

function properties(element: string, values: Record<string, string | undefined>): Xml[] {
  return Object.entries(values).map(([name, value]) =>
    value === undefined ? '' : cac(element, cbc('Name', name), cbc('Value', value)),
  );
}

function forecastLine(line: DocumentLine): Xml {
  const about = properties('ActivityProperty', {
    From: line.from,
    To: line.to,
    Mode: line.mode,
    Scenario: line.scenario,
  });
  return cac(
    'ForecastLine',
    cbc('ID', line.id),
    cbc('ForecastTypeCode', line.code ?? 'TOTAL'),
    period('ForecastPeriod', line.dates),
    cac('SalesItem', quantity('Quantity', line.quantity), ...about, item(line.item)),
  );
}

function orderLine(line: DocumentLine, periodName: string): Xml {
  const lineItem = cac(
    'LineItem',
    cbc('ID', line.id),
    cbc('LineStatusCode', line.code),
    quantity('Quantity', line.quantity),
    amount('LineExtensionAmount', line.amount),
    cac(
      'Delivery',
      named('DeliveryLocation', line.to),
      period(periodName, line.dates),
      cac('Despatch', named('DespatchLocation', line.from)),
    ),
    cac('Price', amount('PriceAmount', line.price?.amount), quantity('BaseQuantity', line.price?.per)),
    item(line.item, line.mode),
  );
  return cac('OrderLine', lineItem, reference(line));
}

function despatchLine(line: DocumentLine): Xml {
  const departure = cac('Delivery', cac('Despatch', period('EstimatedDespatchPeriod', line.dates)));
  return cac(
    'DespatchLine',
    cbc('ID', line.id),
    cbc('LineStatusCode', line.code),
    quantity('DeliveredQuantity', line.quantity),
    reference(line),
    item(line.item),
    line.dates ? cac('Shipment', cbc('ID', line.id), departure) : '',
  );
}

function spanOf(lines: DocumentLine[]): Dates {
  const days = lines.flatMap(({ dates }) => (dates ? [dates.start, dates.end] : [])).sort();
  if (!hasSome(days)) throw new Error('A forecast has no line with dates.');
  return { start: days[0], end: last(days) };
}

/** What follows the date of issue, in the order of each type's schema. */
const BODIES: Record<DocumentType, (document: UblDocument) => Xml[]> = {
  Forecast: (document) => [
    notes(document),
    cbc('VersionID', document.version),
    cbc('ForecastPurposeCode', document.buyer ? 'ORDER_FORECAST' : 'SALES_FORECAST'),
    period('ForecastPeriod', spanOf(document.lines)),
    party('SenderParty', document.buyer ?? document.seller),
    party('ReceiverParty', document.seller),
    role('BuyerCustomerParty', document.buyer),
    role('SellerSupplierParty', document.seller),
    ...document.lines.map(forecastLine),
  ],
  Order: (document) => [
    notes(document),
    cbc('DocumentCurrencyCode', document.currency),
    role('BuyerCustomerParty', document.buyer),
    role('SellerSupplierParty', document.seller),
    totals('AnticipatedMonetaryTotal', document),
    ...document.lines.map((line) => orderLine(line, 'RequestedDeliveryPeriod')),
  ],
  OrderResponse: (document) => [
    cbc('OrderResponseCode', document.code),
    notes(document),
    cbc('DocumentCurrencyCode', document.currency),
    references(document),
    role('SellerSupplierParty', document.seller),
    role('BuyerCustomerParty', document.buyer),
    totals('LegalMonetaryTotal', document),
    ...document.lines.map((line) => orderLine(line, 'PromisedDeliveryPeriod')),
  ],
  DespatchAdvice: (document) => [
    cbc('DocumentStatusCode', document.code),
    notes(document),
    references(document),
    role('DespatchSupplierParty', document.seller),
    role('DeliveryCustomerParty', document.buyer),
    ...document.lines.map(despatchLine),
  ],
};

/** UBL 2.1, to be saved as UTF-8. */
export function writeUbl(document: UblDocument): string {
  const { type, number, issued } = document;
  const head = [cbc('UBLVersionID', '2.1'), cbc('ID', number), cbc('IssueDate', issued)];
  const namespaces = `xmlns="${namespaceOf(type)}" xmlns:cac="${CAC}" xmlns:cbc="${CBC}"`;
  const body = indented([...head, ...BODIES[type](document)]);
  return `<?xml version="1.0" encoding="UTF-8"?>\n<${type} ${namespaces}>${body}\n</${type}>\n`;
}
