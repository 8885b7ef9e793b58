import { groupBy } from '@chainplan/lists';
import { companyTables, keyOf, listOf, msg, quote, rowsIn, type SourcingCase, type Text } from '@chainplan/tables';
import { boughtItems, stagesOf } from './from-data.js';
import type { OwnBusiness } from './own-business.js';
import type { Supply } from './supplies.js';

const { purchases, purchaseTiers } = companyTables;

/** What the data says of a study's items, and this kind of study cannot weigh. */
export function leftOutOf(business: OwnBusiness, kind: SourcingCase['kind'], item: string | undefined): Text[] {
  if (kind === 'procurement') {
    const items = boughtItems(business, item).map(({ id }) => id);
    return [...recipesBehind(business, items), ...shelfLives(business, items), ...partnerTerms(business, items)];
  }
  if (item === undefined) return [];
  const items = kind === 'make-or-buy' ? [...stagesOf(business, item).keys()] : [item];
  const withByProducts = items.filter((id) => business.rows.byProducts.some((row) => row.item === id));
  return [
    ...recipesBehind(business, [item]),
    ...items.flatMap((id) => business.suppliesOf(id).flatMap(orderTerms)),
    ...partnerTerms(business, items),
    ...(kind === 'make-or-buy' ? withByProducts : []).map((id) =>
      msg('What the by-products of {item} are worth is not counted.', { item: quote(id) }),
    ),
  ];
}

/** The items with several recipes of which one takes or gives any of these. */
function recipesBehind({ rows, recipes }: OwnBusiness, items: string[]): Text[] {
  const makers = new Set([
    ...rows.bom.flatMap((row) => (items.includes(row.component) ? row.item : [])),
    ...rows.byProducts.flatMap((row) => (items.includes(row.product) ? row.item : [])),
  ]);
  for (const maker of makers) for (const row of rows.bom) if (row.component === maker) makers.add(row.item);
  return [...makers].flatMap((item) => {
    const recipe = recipes.mainOf(item)?.recipe;
    if (recipes.operationsOf(item).every((operation) => operation.recipe === recipe)) return [];
    return recipe === undefined
      ? msg('The needs count on making all {item} without a named recipe, which is cheapest.', { item: quote(item) })
      : msg('The needs count on making all {item} by {recipe}, its cheapest recipe.', {
          item: quote(item),
          recipe: quote(recipe),
        });
  });
}

function shelfLives({ rows }: OwnBusiness, items: string[]): Text[] {
  return items
    .filter((id) => rows.stocks.some(({ item, maxAge }) => item === id && maxAge !== undefined))
    .map((id) =>
      msg('A tender knows no shelf life. Give {item} a maximum stock, so that it is not bought too early.', {
        item: quote(id),
      }),
    );
}

function partnerTerms({ supplies, terms, code }: OwnBusiness, items: string[]): Text[] {
  const bought = supplies.filter(({ partner, item }) => partner !== null && items.includes(item));
  const mixed = [...groupBy(bought, ({ partner, item }) => keyOf(partner, item)).values()].filter(
    (ways) => new Set(ways.map(({ mode }) => mode)).size > 1,
  );
  const committed = rowsIn(terms.tables, 'commitments').flatMap(({ seller, buyer }) =>
    buyer === code && bought.some(({ partner }) => partner === seller) ? seller : [],
  );
  return [
    ...mixed.map(([{ id, item }]) =>
      msg(
        '{supplier} delivers {item} by several modes. They count as one offer, at their mean price and their shortest lead time.',
        { supplier: quote(id), item: quote(item) },
      ),
    ),
    ...[...new Set(committed)].map((seller) =>
      msg('Your commitments to {supplier} are not weighed, nor is the price of what you do not take.', {
        supplier: quote(seller),
      }),
    ),
  ];
}

function orderTerms({ id, item, partner, capacity, leadTime, lotSize, minimum, tiers }: Supply): Text[] {
  const { fields } = purchases;
  const terms = [
    capacity.some(Number.isFinite) && fields.capacity,
    leadTime > 0 && fields.leadTime,
    lotSize > 0 && fields.lotSize,
    minimum > 0 && fields.minimum,
    tiers.length > 0 && purchaseTiers,
  ].flatMap((term) => (term ? term.label : []));
  if (partner !== null || terms.length === 0) return [];
  return [
    msg('{supplier}, {item}: this kind of study has one price, that of the whole need. It does not weigh: {terms}.', {
      supplier: quote(id),
      item: quote(item),
      terms: listOf(terms, 'and'),
    }),
  ];
}
