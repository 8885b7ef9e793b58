import { groupBy } from '@chainplan/lists';
import { keyOf } from '../definition.js';
import type { Problem } from '../problem.js';
import { nearest, withSuggestion } from '../suggest.js';
import { msg, quote, type Text } from '../text.js';
import type { PartialTables } from './chain-case.js';

type Recipes = Pick<PartialTables, 'bom' | 'byProducts' | 'operations'>;
type OfRecipe = { item?: string; recipe?: string; site?: string };

const byItem = <Row extends OfRecipe>(rows: Row[]): Map<string | undefined, Row[]> => groupBy(rows, ({ item }) => item);

/** The rows of bills and by-products that hold for an operation's item at its site, whatever their recipe. */
function billsFor({ bom, byProducts }: Recipes): (operation: OfRecipe) => OfRecipe[] {
  const rows = byItem<OfRecipe>([...bom, ...byProducts]);
  return ({ item, site }) => rows.get(item)?.filter((row) => (row.site ?? site) === site) ?? [];
}

export function suggestingRecipe(cause: Text, recipe: string, known: OfRecipe[]): Text {
  const recipes = known.flatMap((row) => row.recipe ?? []);
  return withSuggestion(cause, nearest(recipe, recipes));
}

/** Such an operation would make its item from nothing. Of an item without any bill, a recipe may tell two ways apart. */
export function unknownRecipes(tables: Recipes): Problem[] {
  const billsOf = billsFor(tables);
  const alike = groupBy(tables.operations, ({ site, item, resource }) => keyOf(site, item, resource));
  return tables.operations.flatMap(({ site, item, resource, recipe }, i) => {
    if (item === undefined || recipe === undefined) return [];
    const bills = billsOf({ site, item });
    if (bills.some((row) => row.recipe === recipe)) return [];
    if (bills.length === 0 && alike.get(keyOf(site, item, resource))?.[1]) return [];
    const cause = msg('Unknown recipe: {item} has no bill of material or by-product with the recipe {recipe}.', {
      item: quote(item),
      recipe: quote(recipe),
    });
    return { table: 'operations', row: i + 1, field: 'recipe', cause: suggestingRecipe(cause, recipe, bills) };
  });
}

/** Rows of a recipe that none of the item's operations has. Where an operation's recipe is unknown, that is the slip. */
export function unusedRecipes(tables: Recipes): Problem[] {
  const makers = byItem(tables.operations);
  for (const { row = 0 } of unknownRecipes(tables)) makers.delete(tables.operations[row - 1]?.item);
  return (['bom', 'byProducts'] as const).flatMap((table) =>
    tables[table].flatMap(({ item, recipe }, i) => {
      const operations = makers.get(item);
      if (recipe === undefined || !operations || operations.some((row) => row.recipe === recipe)) return [];
      const cause = msg('Unknown recipe: no operation makes {item} with the recipe {recipe}.', {
        item: quote(item),
        recipe: quote(recipe),
      });
      return { table, row: i + 1, field: 'recipe', cause: suggestingRecipe(cause, recipe, operations) };
    }),
  );
}

export function operationsWithoutRecipe(tables: Recipes): Problem[] {
  const billsOf = billsFor({ ...tables, byProducts: [] });
  const cause = msg('Every bill of this item has a recipe and this operation has none, so it takes no components.');
  return tables.operations.flatMap((operation, i) => {
    const bills = operation.recipe === undefined ? billsOf(operation) : [];
    const isLeftOut = bills.length > 0 && bills.every(({ recipe }) => recipe !== undefined);
    return isLeftOut ? { table: 'operations', row: i + 1, field: 'recipe', cause } : [];
  });
}

export function ownByProducts({ byProducts }: Pick<Recipes, 'byProducts'>): Problem[] {
  return byProducts.flatMap(({ item, product }, i) => {
    if (item === undefined || item !== product) return [];
    const cause = msg('{item} cannot be its own by-product.', { item: quote(item) });
    return { table: 'byProducts', row: i + 1, field: 'product', cause };
  });
}
