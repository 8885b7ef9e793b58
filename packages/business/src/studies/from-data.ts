import { at, lookupBy } from '@chainplan/lists';
import { sumOf, tidy, total } from '@chainplan/planning';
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
import type { OwnBusiness, Supply } from './own-business.js';

const OUTSIDE = { id: 'outside', name: msg('Outside the chain') };
const LONGEST_ITEM_NAME = 60;

const mean = (numbers: readonly number[]): number => tidy(total(numbers) / Math.max(1, numbers.length));

/** The first draft of a study. Planning data knows no discounts and no failures, so those start empty. */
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

/** Each partner, and all that is outside the chain, counts as one supplier, whichever sites it delivers to. */
function suppliersOf(
  { terms }: OwnBusiness,
  supplies: Supply[],
  language: Language,
): { id: string; name: string; own: Supply[] }[] {
  return [...new Set(supplies.map(({ partner }) => partner))].map((partner) => ({
    id: partner ?? OUTSIDE.id,
    name: terms.members.find(({ code }) => code === partner)?.name ?? OUTSIDE.name[language],
    own: supplies.filter((supply) => supply.partner === partner),
  }));
}

function tenderOf(business: OwnBusiness, only: string | undefined, language: Language): ProcurementCase {
  const { periods } = business.terms;
  const bought = business.rows.items.filter(
    ({ id }) => (only === undefined ? !business.isMade(id) : id === only) && business.suppliesOf(id).length > 0,
  );
  if (bought.length === 0) refuse(msg('Your data has no purchase of such an item, from partners or from outside.'));
  const suppliers = suppliersOf(
    business,
    bought.flatMap(({ id }) => business.suppliesOf(id)),
    language,
  );
  return {
    kind: 'procurement',
    periods,
    items: bought.map(({ id, name, unit }) => ({
      id,
      name,
      unit,
      demand: business.needOf(id),
      initial: business.inStocks(id, ({ initial }) => initial)[0],
      receipts: series(business.inStocks(id, ({ receipts, inTransit }, t) => at(receipts, t) + at(inTransit, t))),
      safetyStock: series(business.inStocks(id, ({ safetyStock }, t) => at(safetyStock, t))),
      holdingCost: mean(business.rows.stocks.flatMap(({ item, holdingCost }) => (item === id ? holdingCost : []))),
    })),
    suppliers: suppliers.map(({ id, name }) => ({ id, name })),
    offers: suppliers.flatMap(({ id: supplier, own }) =>
      [...new Set(own.map(({ item }) => item))].map((item) => {
        const ways = own.filter((supply) => supply.item === item);
        return {
          supplier,
          item,
          price: series(
            periods.map((_, t) => mean(ways.map(({ price }) => at(price, t)))),
            NaN,
          ),
          capacity: series(
            periods.map((_, t) => sumOf(ways, ({ capacity }) => at(capacity, t))),
            Infinity,
          ),
          leadTime: Math.min(...ways.map(({ leadTime }) => leadTime)) || undefined,
          lotSize: Math.min(...ways.map(({ lotSize }) => lotSize)) || undefined,
        };
      }),
    ),
    discounts: [],
    goals: [],
  };
}

/** For one period's mean need. The emergency and loss costs are first guesses: the dearest price, and twice that. */
function supplyBaseOf(business: OwnBusiness, item: string, language: Language): RiskCase {
  const suppliers = suppliersOf(business, business.suppliesOf(item), language).map(({ id, name, own }) => ({
    id,
    name,
    unitCost: mean(own.flatMap(({ price }) => price)),
  }));
  if (suppliers.length === 0) refuse(msg('Your data has no purchase of {item}.', { item: quote(item) }));
  const dearest = Math.max(...suppliers.map(({ unitCost }) => unitCost));
  const demand = mean(business.needOf(item));
  return { kind: 'supplier-risk', fullPrices: true, demand, emergencyCost: dearest, lossCost: 2 * dearest, suppliers };
}

/** The items that are made on the way to `item`, components first, each with its units in one of `item`. */
export function stagesOf(business: OwnBusiness, item: string): Map<string, number> {
  const stages = new Map<string, number>();
  const visit = (id: string, units: number): void => {
    if (!business.isMade(id)) return;
    for (const row of business.rows.bom) if (row.item === id) visit(row.component, units * row.quantity);
    stages.set(id, (stages.get(id) ?? 0) + units);
  };
  visit(item, 1);
  return stages;
}

/** What goes into one unit of an item, each component at its cheapest. A bought unit includes that; a stage does not. */
export function materialsOf(business: OwnBusiness, item: string): number {
  const cheapest = (id: string): number => {
    const bought = business.suppliesOf(id).map(({ price }) => mean(price));
    const made = business.rows.operations.flatMap((row) => (row.item === id ? mean(row.unitCost) : []));
    const ways = made.length > 0 ? [...bought, Math.min(...made) + materialsOf(business, id)] : bought;
    return ways.length > 0 ? Math.min(...ways) : 0;
  };
  return sumOf(business.rows.bom, (row) => (row.item === item ? row.quantity * cheapest(row.component) : 0));
}

export function sourceIdOf({ site, resource }: { site: string; resource?: string | undefined }): string {
  return resource === undefined ? site : `${site}/${resource}`;
}

/** For one period's mean need. All costs are per unit of the final item, and a lost unit costs its selling price. */
function lineOf(business: OwnBusiness, item: string, language: Language): MakeOrBuyCase {
  const { items, operations } = business.rows;
  const stages = [...stagesOf(business, item)];
  if (stages.length === 0) refuse(msg('Your data has no operation that makes {item}.', { item: quote(item) }));
  const sources = stages.flatMap(([stage, units]) => [
    ...operations
      .filter((operation) => operation.item === stage)
      .map((operation) => ({
        stage,
        id: sourceIdOf(operation),
        internal: true,
        unitCost: tidy(units * mean(operation.unitCost)),
        fixedCost: mean(operation.setupCost),
      })),
    ...suppliersOf(business, business.suppliesOf(stage), language).map(({ id, name, own }) => ({
      stage,
      id,
      name,
      unitCost: tidy(units * Math.max(0, mean(own.flatMap(({ price }) => price)) - materialsOf(business, stage))),
    })),
  ]);
  const itemsById = lookupBy(items, ({ id }) => id);
  return {
    kind: 'make-or-buy',
    demand: mean(business.needOf(item)),
    lossCost: business.sellingPrices.get(item) ?? 0,
    stages: stages.map(([id]) => ({ id, name: itemsById.of(id).name })),
    sources,
  };
}
