import fc from 'fast-check';
import { plain } from '../index.js';

const hostile = fc.constantFrom('<a>', '&amp;', ']]>', '"', "'", '<!--', '=1+1', 'Añil €', '007', '𠮷');
const word = fc
  .array(fc.oneof(hostile, fc.string({ unit: 'binary', maxLength: 4 })), { minLength: 1, maxLength: 3 })
  .map((parts) => plain(parts.join('')))
  .filter(Boolean);
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined });
const decimal = fc
  .tuple(fc.bigInt(0n, 10n ** 17n), maybe(fc.stringMatching(/^\d{0,5}[1-9]$/)))
  .map(([whole, part]) => (part ? `${whole}.${part}` : `${whole}`));
const day = fc.integer({ min: 11_000, max: 30_000 }).map((days) => new Date(days * 864e5).toJSON().slice(0, 10));
const dates = fc.tuple(day, day).map((both) => ({ start: both.sort()[0], end: both[1] }));
const quantity = fc.record({ value: decimal, unit: maybe(word) });
const amount = fc.record({ value: decimal, currency: fc.constantFrom('EUR', 'COP') });
const party = fc.record({ ids: fc.array(word, { minLength: 1, maxLength: 2 }), name: maybe(word) });
const item = fc.record({ name: word, buyersCode: maybe(word), sellersCode: maybe(word), standardCode: maybe(word) });

const sites = { mode: maybe(word), from: maybe(word), to: maybe(word) };
const priced = {
  ...sites,
  quantity: maybe(quantity),
  amount: maybe(amount),
  price: maybe(fc.record({ amount, per: maybe(quantity) })),
};
const money = { currency: maybe(fc.constant('EUR')), total: maybe(amount) };
const answering = { orders: fc.array(word, { minLength: 1, maxLength: 2 }), code: maybe(word) };
const reference = { order: maybe(word), orderLine: word };

const documentOf = (type, head, line) =>
  fc.record({
    type: fc.constant(type),
    number: word,
    issued: day,
    notes: fc.array(word, { maxLength: 2 }),
    seller: party,
    buyer: party,
    orders: fc.constant([]),
    ...head,
    lines: fc.array(fc.record({ id: word, item, code: maybe(word), dates: maybe(dates), ...line }), {
      minLength: 1,
      maxLength: 3,
    }),
  });

/** Invented documents of each type, with every optional part and with text that looks like XML. */
export const DOCUMENTS = {
  Forecast: documentOf(
    'Forecast',
    { version: maybe(word), buyer: maybe(party) },
    { ...sites, quantity, dates, code: word, scenario: maybe(word) },
  ),
  Order: documentOf('Order', money, priced),
  OrderResponse: documentOf('OrderResponse', { ...money, ...answering }, { ...priced, ...reference }),
  DespatchAdvice: documentOf('DespatchAdvice', answering, { quantity: maybe(quantity), ...reference }),
};
