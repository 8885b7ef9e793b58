import { at, groupBy, type Some } from '@chainplan/lists';
import { sumOf } from '@chainplan/planning';
import type { Requirement } from './breach.js';
import { type Award, type Quote, quoteOf, type SharedLimit, type Supplier, type Tender } from './tender.js';

/**
 * The capacities of suppliers that are in several buyers' tenders. Each is the largest figure that a buyer gives, and
 * no less than one of them would use `alone`: a buyer that gives none is not cut by another's word.
 */
export function sharedLimits(
  tenders: readonly Tender[],
  pooled: readonly string[],
  alone: readonly Award[],
): SharedLimit[] {
  const awardsBy = [...groupBy(alone, ({ need }) => need.buyer).values()];
  const limit = (requirement: Requirement, given: number[], uses: [Quote, number][]): SharedLimit[] => {
    const [stated, perUnit] = [given.filter(Number.isFinite), new Map(uses)];
    if (given.length < 2 || stated.length === 0) return [];
    const capacity = Math.max(...stated, ...awardsBy.map((awards) => loadOn({ perUnit }, awards)));
    return [{ requirement, capacity, perUnit }];
  };
  return sameSuppliers(tenders).flatMap((same) =>
    same[0].byPeriod.flatMap(({ period, label }) => {
      const where = { supplier: same[0].id, period: label };
      const terms = same.map(({ byPeriod }) => at(byPeriod, period));
      const quotes = same.flatMap(({ offers }) => offers.map((offer) => quoteOf(offer, period)));
      const ofSupplier = limit(
        { rule: 'supplierCapacity', ...where },
        terms.map(({ capacity }) => capacity),
        quotes.map((quote) => [quote, quote.offer.capacityUse / (quote.offer.lotSize || 1)]),
      );
      const ofOffers = pooled.flatMap((item) => {
        const offered = quotes.filter(({ offer }) => offer.item === item);
        return limit(
          { rule: 'offerCapacity', item, ...where },
          offered.map(({ capacity }) => capacity),
          offered.map((quote) => [quote, 1]),
        );
      });
      return [...ofSupplier, ...ofOffers];
    }),
  );
}

export function loadOn({ perUnit }: Pick<SharedLimit, 'perUnit'>, awards: readonly Award[]): number {
  return sumOf(awards, ({ quote, quantity }) => quantity * (perUnit.get(quote) ?? 0));
}

/** The limits as they bind some of the buyers. */
export function limitsFor(limits: readonly SharedLimit[], buyers: readonly number[]): SharedLimit[] {
  return limits.flatMap((limit) => {
    const perUnit = new Map([...limit.perUnit].filter(([{ offer }]) => buyers.includes(offer.supplier.buyer)));
    return perUnit.size > 0 ? { ...limit, perUnit } : [];
  });
}

const plain = (words = ''): string =>
  words
    .normalize('NFD')
    .replace(/[^\p{L}\p{N}]/gu, '')
    .toLowerCase();

/** "Acme" and "Acme Ltd" under one code are one supplier. "Acme" and "Bolt" that are both S1 are two. */
function haveOneCode(one: Supplier, other: Supplier): boolean {
  const [a, b] = [plain(one.name), plain(other.name)];
  return one.id.toLowerCase() === other.id.toLowerCase() && (a.startsWith(b) || b.startsWith(a));
}

/** The code stands in for a missing name. */
function haveOneName(one: Supplier, other: Supplier): boolean {
  const [a, b] = [plain(one.name ?? one.id), plain(other.name ?? other.id)];
  return a !== '' && a === b;
}

/** Two rows of one buyer's tender are never one supplier, whatever they are called. */
function sameSuppliers(tenders: readonly Tender[]): Some<Supplier>[] {
  const groups: Some<Supplier>[] = [];
  const joins = (supplier: Supplier, isSame: typeof haveOneCode): boolean => {
    const group = groups.find(
      (known) => known.every(({ buyer }) => buyer !== supplier.buyer) && known.some((each) => isSame(each, supplier)),
    );
    group?.push(supplier);
    return !!group;
  };
  for (const { suppliers } of tenders)
    for (const supplier of suppliers.filter((each) => !joins(each, haveOneCode)))
      if (!joins(supplier, haveOneName)) groups.push([supplier]);
  return groups.filter((group) => group.length > 1);
}
