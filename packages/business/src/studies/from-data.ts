import { at, groupBy, lookupBy } from '@chainplan/lists';
import { tidy } from '@chainplan/planning';
import {
  CASE_KINDS,
  type Language,
  type MakeOrBuyCase,
  msg,
  type ProcurementCase,
  quote,
  type RiskCase,
  type Series,
  type SourcingCase,
  type Text,
} from '@chainplan/tables';
import { UnfitChoice } from '../unfit.js';
import type { OwnBusiness } from './own-business.js';
import { asOne, mean, priceFor, type Supply } from './supplies.js';

const UNNAMED = msg('Outside the chain');
const LONGEST_ITEM_NAME = 60;

/** The first draft of a study. Planning data knows no failures and no rates of quality, so those start empty. */
export function caseFromData(
  business: OwnBusiness,
  kind: SourcingCase['kind'],
  item: string | undefined,
  language: Language,
): SourcingCase {
  const noItem = (): never => refuse(msg('Choose one of the items in your data.'));
  const row = item === undefined ? undefined : (business.rows.items.find(({ id }) => id === item) ?? noItem());
  const subject = row ? `: ${(row.name ?? row.id).replace(/\s+/g, ' ').slice(0, LONGEST_ITEM_NAME)}` : '';
  const about = { name: CASE_KINDS[kind].label[language] + subject, currency: business.terms.currency };
  if (kind === 'procurement') return { ...tenderOf(business, item, language), ...about };
  const draft = { 'supplier-risk': supplyBaseOf, 'make-or-buy': lineOf }[kind];
  return { ...draft(business, item ?? noItem(), language), ...about };
}

function refuse(message: Text): never {
  throw new UnfitChoice('item', message);
}

/** One number where all periods agree, and nothing where that is the default. */
function series(values: readonly number[], absent = 0): Series | undefined {
  if (values.some((value) => value !== values[0])) return values.map((value) => (value === Infinity ? null : value));
  return values[0] === absent ? undefined : values[0];
}

/** Each partner and each named outsider is one supplier, and so are all other purchases together. */
function suppliersOf(
  { terms }: OwnBusiness,
  supplies: Supply[],
  language: Language,
  by: 'id' | 'bidder' = 'id',
): { id: string; name: string; own: Supply[] }[] {
  return Array.from(
    groupBy(supplies, (supply) => supply[by]),
    ([id, own]) => {
      const [first] = own;
      const name =
        first.supplier ?? terms.members.find(({ code }) => code === first.partner)?.name ?? UNNAMED[language];
      return { id, name: id === first.id ? name : `${name} (${first.site})`, own };
    },
  );
}

/** A tender's items: the one chosen, or all that are bought and not made. */
export function boughtItems(business: OwnBusiness, only: string | undefined): OwnBusiness['rows']['items'] {
  return business.rows.items.filter(
    ({ id }) => (only === undefined ? !business.isMade(id) : id === only) && business.suppliesOf(id).length > 0,
  );
}

function tenderOf(business: OwnBusiness, only: string | undefined, language: Language): ProcurementCase {
  const { periods } = business.terms;
  const bought = boughtItems(business, only);
  if (bought.length === 0) refuse(msg('Your data has no purchase of such an item, from partners or from outside.'));
  const supplies = bought.flatMap(({ id }) => business.suppliesOf(id));
  const suppliers = suppliersOf(business, supplies, language, 'bidder');
  const offers = suppliers.flatMap(({ own }) => [...groupBy(own, ({ item }) => item).values()].map(asOne));
  return {
    kind: 'procurement',
    periods,
    items: bought.map(({ id, name, unit }) => ({
      id,
      name,
      unit,
      whole: business.isWhole(id) || undefined,
      demand: business.needOf(id),
      initial: business.inStocks(id, ({ initial }) => initial)[0],
      receipts: series(business.inStocks(id, ({ receipts, inTransit }, t) => at(receipts, t) + at(inTransit, t))),
      safetyStock: series(business.inStocks(id, ({ safetyStock }, t) => at(safetyStock, t))),
      holdingCost: mean(business.rows.stocks.flatMap(({ item, holdingCost }) => (item === id ? holdingCost : []))),
    })),
    suppliers: suppliers.map(({ id, name }) => ({ id, name })),
    offers: offers.map((offer) => {
      const { bidder: supplier, item, price, capacity, leadTime, minimum, orderCost } = offer;
      const lot = business.lotOf(offer);
      return {
        supplier,
        item,
        price: series(price, NaN),
        capacity: series(capacity, Infinity),
        leadTime: leadTime || undefined,
        lotSize: lot === Number(business.isWhole(item)) ? undefined : lot,
        minimum: minimum || undefined,
        orderCost: series(orderCost),
      };
    }),
    discounts: offers.flatMap(({ bidder: supplier, item, tiers }) =>
      tiers.map(({ from, unitCost: price }) => ({ supplier, item, from, price })),
    ),
    goals: [],
  };
}

/** One period's mean need, which for a whole item is rounded up. */
export function meanNeedOf(business: OwnBusiness, item: string): { demand: number; whole?: true } {
  const demand = mean(business.needOf(item));
  return business.isWhole(item) ? { demand: Math.ceil(demand), whole: true } : { demand };
}

/** What a study without tiers counts for one supplier: the price of an order for the whole need, and its order cost. */
export function flatTermsOf(ways: readonly Supply[], need: number): { price: number; fee: number } {
  return {
    price: mean(ways.map((way) => priceFor(way, need))),
    fee: mean(ways.flatMap(({ orderCost }) => orderCost)),
  };
}

/** For one period's mean need. The emergency and loss costs are first guesses: the dearest price, and twice that. */
function supplyBaseOf(business: OwnBusiness, item: string, language: Language): RiskCase {
  const need = meanNeedOf(business, item);
  const suppliers = suppliersOf(business, business.suppliesOf(item), language).map(({ id, name, own }) => {
    const { price, fee } = flatTermsOf(own, need.demand);
    return { id, name, unitCost: price, adminCost: fee || undefined };
  });
  if (suppliers.length === 0) refuse(msg('Your data has no purchase of {item}.', { item: quote(item) }));
  const dearest = Math.max(...suppliers.map(({ unitCost }) => unitCost));
  return { kind: 'supplier-risk', fullPrices: true, ...need, emergencyCost: dearest, lossCost: 2 * dearest, suppliers };
}

/** The items that are made on the way to `item`, components first, each with its units in one of `item`. */
export function stagesOf(business: OwnBusiness, item: string): Map<string, number> {
  const stages = new Map<string, number>();
  const visit = (id: string, units: number): void => {
    const main = business.recipes.mainOf(id);
    if (!main) return;
    for (const row of business.recipes.billOf(main)) visit(row.component, units * row.quantity);
    stages.set(id, (stages.get(id) ?? 0) + units);
  };
  visit(item, 1);
  return stages;
}

export function sourceIdOf({ site, resource, recipe }: { site: string; resource?: string; recipe?: string }): string {
  return (resource === undefined ? site : `${site}/${resource}`) + (recipe === undefined ? '' : ` (${recipe})`);
}

/** For one period's mean need. All costs are per unit of the final item, and a lost unit costs its selling price. */
function lineOf(business: OwnBusiness, item: string, language: Language): MakeOrBuyCase {
  const [{ rows, recipes }, need] = [business, meanNeedOf(business, item)];
  const stages = [...stagesOf(business, item)];
  if (stages.length === 0) refuse(msg('Your data has no operation that makes {item}.', { item: quote(item) }));
  const sources = stages.flatMap(([stage, units]) => {
    const beyondMaterials = (cost: number): number => tidy(units * Math.max(0, cost - recipes.materialsOf(stage)));
    return [
      ...recipes.operationsOf(stage).map((operation) => ({
        stage,
        id: sourceIdOf(operation),
        internal: true,
        unitCost: beyondMaterials(mean(operation.unitCost) + recipes.materialsIn(operation)),
        fixedCost: mean(operation.setupCost),
      })),
      ...suppliersOf(business, business.suppliesOf(stage), language).map(({ id, name, own }) => {
        const { price, fee } = flatTermsOf(own, units * need.demand);
        return { stage, id, name, unitCost: beyondMaterials(price), fixedCost: fee || undefined };
      }),
    ];
  });
  const itemsById = lookupBy(rows.items, ({ id }) => id);
  return {
    kind: 'make-or-buy',
    ...need,
    lossCost: business.sellingPrices.get(item) ?? 0,
    stages: stages.map(([id]) => ({ id, name: itemsById.of(id).name })),
    sources,
  };
}
