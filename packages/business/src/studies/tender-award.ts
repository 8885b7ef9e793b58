import { at, groupBy, lookupBy, zip } from '@chainplan/lists';
import { sumOf, tidy } from '@chainplan/planning';
import type { TenderSolution } from '@chainplan/sourcing';
import {
  type FilledRow,
  fillRow,
  keyOf,
  msg,
  type ProcurementCase,
  procurementLayout,
  quote,
  type Text,
} from '@chainplan/tables';
import { UnfitChoice } from '../unfit.js';
import type { AdoptionForm, Award, Deal, ItemAward } from './award.js';
import type { OwnBusiness } from './own-business.js';
import { Span } from './span.js';
import type { PriceTier } from './supplies.js';

const { tables } = procurementLayout;
type Offer = FilledRow<typeof tables.offers>;
type Supplier = FilledRow<typeof tables.suppliers>;

/** Each offer becomes a purchase. What no purchase can say goes into the costs of the orders that were awarded. */
export function tenderAward(
  business: OwnBusiness,
  tender: ProcurementCase,
  { orders }: TenderSolution,
  form: AdoptionForm,
): Award {
  const { periods } = tender;
  requireChainPeriods(business, periods);
  const notes: Text[] = [];
  const suppliers = lookupBy(
    tender.suppliers.map((row) => fillRow(tables.suppliers, row, periods.length)),
    ({ id }) => id,
  );
  const offers = tender.offers.flatMap((row) => {
    const offer = fillRow(tables.offers, row, periods.length);
    const price = row.lotPrice === undefined ? offer.price : offer.lotPrice.map((money) => money / offer.lotSize);
    return business.isPartner(offer.supplier, offer.item) ? [] : { ...offer, price };
  });
  const placed = groupBy(orders, ({ supplier, period }) => keyOf(supplier, period));

  /** For each period: the order, and its part of the supplier's order cost, which goes by the money spent. */
  const ordersOf = ({ supplier, item }: Offer): ({ units: number; cost: number; fee: number } | undefined)[] =>
    zip(periods, suppliers.of(supplier).orderCost).map(([period, fee]) => {
      const together = placed.get(keyOf(supplier, period)) ?? [];
      const [order, spent] = [together.find((each) => each.item === item), sumOf(together, ({ cost }) => cost)];
      const part = order && spent > 0 ? order.cost / spent : 1 / together.length;
      return order && { units: order.quantity, cost: order.cost, fee: fee * part };
    });

  function dealOf(offer: Offer, whole: boolean): Deal {
    const [supplier, own] = [suppliers.of(offer.supplier), ordersOf(offer)];
    const tiers = tiersOf(tender, offer);
    if (!Array.isArray(tiers)) notes.push(aboutDiscounts(offer, tiers, form));
    const unitsIn = (capacity: number): number =>
      offer.capacityUse > 0 ? (capacity / offer.capacityUse) * (offer.lotSize || 1) : Infinity;
    return {
      id: supplier.id,
      ways: business.waysOf(supplier, offer.item),
      units: own.map((order) => order?.units ?? 0),
      terms: {
        unitCost: [...offer.price],
        capacity: zip(offer.capacity, supplier.capacity).map(([most, shared]) => Math.min(most, unitsIn(shared))),
        orderCost: zip(offer.orderCost, supplier.orderCost).map(([fee, shared]) => fee + shared),
        leadTime: offer.leadTime,
        lotSize: offer.lotSize || Number(whole),
        minimum: offer.minimum,
        tiers: Array.isArray(tiers) ? tiers : [],
      },
      paid: {
        unitCost: zip(offer.price, own).map(([listed, order]) =>
          order && !Array.isArray(tiers) ? order.cost / order.units : listed,
        ),
        orderCost: zip(offer.orderCost, supplier.orderCost, own).map(
          ([fee, shared, order]) => fee + (order?.fee ?? shared),
        ),
      },
    };
  }

  const items = tender.items.map(({ id: item, whole = false, demand = 0 }): ItemAward => {
    const own = offers.filter((offer) => offer.item === item);
    const byOffer = own.map((offer) => ({ leadTime: offer.leadTime, placed: ordersOf(offer) }));
    const arrivals = periods.map((_, t) => byOffer.flatMap(({ leadTime, placed }) => placed[t - leadTime] ?? []));
    const units = arrivals.map((some) => sumOf(some, ({ units }) => units));
    const prices = zip(arrivals, units).map(([some, all]) =>
      all ? sumOf(some, ({ cost, fee }) => cost + fee) / all : undefined,
    );
    const isIdle = ![demand, units].flat().some(Boolean);
    return { item, deals: own.map((offer) => dealOf(offer, whole)), blend: { units, prices }, isIdle };
  });
  for (const [id, own] of groupBy(offers, ({ supplier }) => supplier))
    if (own.length > 1) notes.push(...aboutSharedTerms(suppliers.of(id), form));
  const toPartners = orders.filter(({ supplier, item }) => business.isPartner(supplier, item));
  notes.push(...toPartners.map(({ supplier }) => aboutPartner(supplier)), ...aboutTheRest(tender));
  return { span: new Span(business.calendar, periods), items, operations: [], notes };
}

function requireChainPeriods({ calendar }: OwnBusiness, periods: string[]): void {
  if (periods.every((period, t) => calendar.isPeriod(period) && period === calendar.shift(at(periods, 0), t))) return;
  throw new UnfitChoice(
    'studyId',
    msg("To be adopted, the study's periods must be the chain's, one after another, written like {example}.", {
      example: calendar.example,
    }),
  );
}

/** An offer's discounts as price tiers, or else what they are that a price tier is not. */
function tiersOf({ discounts }: ProcurementCase, { supplier, item, price }: Offer): PriceTier[] | Text {
  const rows = discounts
    .filter((row) => row.supplier === supplier && (row.item ?? item) === item)
    .sort((a, b) => a.from - b.from);
  if (rows.some((row) => row.item === undefined)) return msg('discounts on all the money spent with a supplier');
  if (rows.some(({ type }) => type === 'incremental')) return msg('incremental discounts');
  const listed = at(price, 0);
  if (rows.some(({ rate }) => rate) && price.some((other) => other !== listed))
    return msg('rates off a price that changes by period');
  const tiers = rows.flatMap(({ from, rate = 0, price: given }, i) =>
    given === undefined && rate === 0 && i === 0
      ? []
      : { from, rate, given, unitCost: given ?? tidy(listed * (1 - rate)) },
  );
  const rises = tiers.some(
    ({ given, unitCost }, i) => given === undefined && tiers.slice(0, i).some((lower) => lower.unitCost < unitCost),
  );
  return rises
    ? msg('discounts that shrink as an order grows')
    : tiers.map(({ from, unitCost }) => ({ from, unitCost }));
}

function aboutDiscounts(offer: Offer, what: Text, form: AdoptionForm): Text {
  const supplier = quote(offer.supplier);
  return form === 'TERMS'
    ? msg('{supplier}: a plan has no {what}. They are left out, and the list prices are written.', { supplier, what })
    : msg(
        '{supplier}: a plan has no {what}. Each awarded order gets the price that it pays after them, even if the plan buys less. Other periods get the list price.',
        { supplier, what },
      );
}

function aboutSharedTerms({ id, orderCost, capacity }: Supplier, form: AdoptionForm): Text[] {
  const supplier = quote(id);
  const aboutFee =
    form === 'TERMS'
      ? msg('{supplier}: a plan has an order cost for each item, so each item bears the whole of it.', { supplier })
      : msg('{supplier}: a plan has an order cost for each item, so the items that are awarded together share it.', {
          supplier,
        });
  const aboutCapacity = msg('{supplier}: a plan has no capacity that several items share. It limits each by itself.', {
    supplier,
  });
  return [...(orderCost.some(Boolean) ? [aboutFee] : []), ...(capacity.some(Number.isFinite) ? [aboutCapacity] : [])];
}

export function aboutPartner(supplier: string): Text {
  return msg('What goes to {supplier} is not written, because it is a partner: that is agreed in the cycle.', {
    supplier: quote(supplier),
  });
}

function aboutTheRest({ offers, items }: ProcurementCase): Text[] {
  const hasRates = offers.some(({ defectRate = 0, onTimeRate = 1 }) => defectRate > 0 || onTimeRate < 1);
  const mayOwe = items.some(({ backorderCost }) => backorderCost !== undefined);
  return [
    hasRates && msg('A plan has no defect or on-time rates for outside suppliers, nor limits or penalties on them.'),
    mayOwe && msg("The study's backorder costs are not written. The plan goes by those of your markets."),
  ].filter((note) => note !== false);
}
