import { groupBy } from '@chainplan/lists';
import { keyOf } from '../definition.js';

interface Made {
  item: string;
  recipe?: string;
  site?: string;
}

/**
 * Finds an operation's rows among bills of material or by-products: its site's own for the recipe, or else those for
 * all sites. A row of 0 is left out, though it still counts as a site's own.
 */
export function ofRecipe<Row extends Made & { quantity: number }>(rows: readonly Row[]): (operation: Made) => Row[] {
  const groups = groupBy(rows, ({ item, recipe, site }) => keyOf(item, recipe, site));
  return ({ item, recipe, site }) =>
    (groups.get(keyOf(item, recipe, site)) ?? groups.get(keyOf(item, recipe, null)) ?? []).filter(
      ({ quantity }) => quantity > 0,
    );
}
