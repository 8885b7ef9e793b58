export const DOCUMENT_TYPES = ['Forecast', 'Order', 'OrderResponse', 'DespatchAdvice'] as const;
export type DocumentType = (typeof DOCUMENT_TYPES)[number];

export const namespaceOf = (name: string): string => `urn:oasis:names:specification:ubl:schema:xsd:${name}-2`;
export const CAC = namespaceOf('CommonAggregateComponents');
export const CBC = namespaceOf('CommonBasicComponents');

// Numbers are decimal text, so that none is rounded on its way, and dates are written 2027-03-31.

export interface Quantity {
  value: string;
  unit?: string;
}

export interface Amount {
  value: string;
  currency: string;
}

/** Both days are included. */
export interface Dates {
  start: string;
  end: string;
}

export interface Party {
  ids: string[];
  name?: string;
}

export interface Item {
  name?: string;
  buyersCode?: string;
  sellersCode?: string;
  standardCode?: string;
}

export interface DocumentLine {
  id: string;
  item: Item;
  quantity?: Quantity;
  /** When the goods are forecast, wanted or promised; in a despatch advice, when they left. */
  dates?: Dates;
  /** The seller's site and the buyer's. */
  from?: string;
  to?: string;
  /** Tells apart the lanes between those sites. */
  mode?: string;
  /** The line's status code; in a forecast, its type code, such as TOTAL. */
  code?: string;
  amount?: Amount;
  price?: { amount: Amount; per?: Quantity };
  /** The order, and the line of it, that this one answers or delivers. */
  order?: string;
  orderLine?: string;
  /** The seller offers another item in its place. */
  substituted?: true;
  scenario?: string;
}

/** What the four types say, in one shape. What a type has no place for is left out. */
export interface UblDocument {
  type: DocumentType;
  number: string;
  /** A forecast keeps its number from one version to the next. */
  version?: string;
  issued: string;
  notes: string[];
  seller: Party;
  /** Only a sales forecast can be without one. */
  buyer?: Party;
  /** A response's code, or a despatch advice's status. */
  code?: string;
  currency?: string;
  /** The sum of the lines' amounts, as the document states it. */
  total?: Amount;
  /** The numbers of the orders that it answers or delivers. */
  orders: string[];
  lines: DocumentLine[];
}
