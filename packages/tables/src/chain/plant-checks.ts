import { groupBy } from '@chainplan/lists';
import { keyOf } from '../definition.js';
import type { Problem } from '../problem.js';
import { nearest, withSuggestion } from '../suggest.js';
import { listOf, msg, quote, type Text } from '../text.js';
import type { PartialTables } from './chain-case.js';
import { ownByProducts, suggestingRecipe, unknownRecipes } from './recipe-checks.js';
import { batchesAboveTime, brokenLots, operationKey, peakOf, stepsAboveCapacity } from './step-checks.js';

/**
 * What contradicts itself in suppliers, batches, recipes, setups, shifts and shelf life, in a case or in a member's
 * data. No two tables need each other here, so a member can always save them one after the other.
 */
export function plantProblems(tables: PartialTables): Problem[] {
  const { items, operations, purchases } = tables;
  const recipes = unknownRecipes(tables);
  return [
    ...recipes,
    ...ownByProducts(tables),
    ...strayLoads(tables, new Set(recipes.map(({ row = 0 }) => operations[row - 1]?.item))),
    ...strayTiers(tables),
    ...stepsAboveCapacity('operations', operations),
    ...stepsAboveCapacity('purchases', purchases),
    ...batchesAboveTime(tables),
    ...brokenLots('operations', operations, items),
    ...brokenLots('purchases', purchases, items),
    ...setupProblems(tables),
    ...resourceProblems(tables),
    ...expiringWithoutShelfLife(tables),
  ];
}

/** A row whose site or item is unknown has that problem, and needs no second one. */
function placedIn({ sites, items }: PartialTables): (row: { site?: string; item?: string }) => boolean {
  const [siteIds, itemIds] = [new Set(sites.map(({ id }) => id)), new Set(items.map(({ id }) => id))];
  return ({ site, item }) => siteIds.has(site) && itemIds.has(item);
}

const stockKey = ({ site, item }: { site?: string; item?: string }): string => keyOf(site, item);

function strayTiers(tables: PartialTables): Problem[] {
  const isPlaced = placedIn(tables);
  const purchases = groupBy(tables.purchases, stockKey);
  return tables.purchaseTiers.flatMap((tier, i) => {
    const suppliers = purchases.get(stockKey(tier))?.map(({ supplier }) => supplier) ?? [];
    if (!isPlaced(tier) || suppliers.includes(tier.supplier)) return [];
    const at = { table: 'purchaseTiers', row: i + 1, field: suppliers.length > 0 ? 'supplier' : 'item' };
    const [site, item] = [quote(tier.site), quote(tier.item)];
    const named = suppliers.flatMap((supplier) => supplier ?? []);
    if (suppliers.length === 0)
      return { ...at, cause: msg('The tier has no purchase: {site} does not buy {item}.', { site, item }) };
    if (tier.supplier === undefined) {
      const known = listOf(named.map(quote), 'or');
      return { ...at, cause: msg('The tier has no purchase without a supplier. Name {known}.', { known }) };
    }
    const cause = msg('The tier has no purchase: {site} does not buy {item} from {supplier}.', {
      site,
      item,
      supplier: quote(tier.supplier),
    });
    return { ...at, cause: withSuggestion(cause, nearest(tier.supplier, named)) };
  });
}

/** The operations of `misnamed` items have an unknown recipe, which is the likelier slip. */
function strayLoads(tables: PartialTables, misnamed: Set<unknown>): Problem[] {
  const isPlaced = placedIn(tables);
  const resources = new Set(tables.resources.map(({ site, id }) => keyOf(site, id)));
  const makers = groupBy(tables.operations, stockKey);
  return tables.loads.flatMap((load, i) => {
    const problem = (field: string, cause: Text): Problem => ({ table: 'loads', row: i + 1, field, cause });
    const { resource, recipe } = load;
    if (!isPlaced(load) || (resource !== undefined && !resources.has(keyOf(load.site, resource)))) return [];
    if (resource !== undefined && load.uses === resource)
      return problem('uses', msg("It is the operation's own resource. Enter that time in the operation's row."));
    const operations = makers.get(stockKey(load)) ?? [];
    if (misnamed.has(load.item) || operations.some((row) => operationKey(row) === operationKey(load))) return [];
    const [site, item] = [quote(load.site), quote(load.item)];
    if (operations.length === 0)
      return problem('item', msg('There is no such operation: {site} does not make {item}.', { site, item }));
    const alike = operations.filter((row) => row.resource === resource);
    if (alike.length === 0) {
      const used = [...new Set(operations.map((row) => row.resource))];
      const known = listOf(
        used.map((id) => (id === undefined ? msg('no resource') : quote(id))),
        'or',
      );
      return problem(
        'resource',
        msg('There is no such operation: {site} makes {item} on {known}.', { site, item, known }),
      );
    }
    if (recipe === undefined) {
      const known = listOf(
        alike.map((row) => quote(row.recipe)),
        'or',
      );
      return problem('recipe', msg('There is no such operation without a recipe. Name {known}.', { known }));
    }
    const cause = msg('Unknown recipe: no such operation has the recipe {recipe}.', { recipe: quote(recipe) });
    return problem('recipe', suggestingRecipe(cause, recipe, alike));
  });
}

/** Any other resource may have several setups in a period, and a cycle that ends marks them all as running. */
export function holdsOneSetup({ carriesSetup, oneItemPerPeriod }: Setups): boolean {
  return !!(carriesSetup || oneItemPerPeriod);
}

type Setups = Pick<PartialTables['resources'][number], 'carriesSetup' | 'oneItemPerPeriod'>;

function setupProblems({ operations, resources }: PartialTables): Problem[] {
  const resourceAt = new Map(resources.map((row) => [keyOf(row.site, row.id), row]));
  const runningOn = new Map<unknown, (typeof operations)[number]>();
  return operations.flatMap((operation, i) => {
    const line =
      operation.resource === undefined ? undefined : resourceAt.get(keyOf(operation.site, operation.resource));
    if (!line) return [];
    const [at, resource] = [{ table: 'operations', row: i + 1 }, quote(line.id)];
    const problems: Problem[] = [];
    if (line.carriesSetup && peakOf(operation.changeoverCost) > 0) {
      const cause = msg('{resource} keeps its setup, so it has no changeovers. Enter this as the setup cost.', {
        resource,
      });
      problems.push({ ...at, field: 'changeoverCost', cause });
    }
    if (!operation.running || !holdsOneSetup(line)) return problems;
    const first = runningOn.get(line);
    if (!first) return (runningOn.set(line, operation), problems);
    const other = [first.item, first.recipe].flatMap((id) => (id === undefined ? [] : quote(id))).join(', ');
    const cause = msg('Two running setups on one line: {resource} is already set up for {other}.', { resource, other });
    return [...problems, { ...at, field: 'running', cause }];
  });
}

function resourceProblems({ resources }: PartialTables): Problem[] {
  const both = msg('A resource that keeps its setup cannot also be held to one item per period. Choose one.');
  const noTime = msg('Extra shifts are given, so each must add more than 0.');
  return resources.flatMap(({ carriesSetup, oneItemPerPeriod, shifts, shiftSize }, i) => {
    const at = { table: 'resources', row: i + 1 };
    return [
      ...(carriesSetup && oneItemPerPeriod ? [{ ...at, field: 'oneItemPerPeriod', cause: both }] : []),
      ...(shiftSize === 0 && peakOf(shifts) > 0 ? [{ ...at, field: 'shiftSize', cause: noTime }] : []),
    ];
  });
}

function expiringWithoutShelfLife({ stocks }: PartialTables): Problem[] {
  const cause = msg('Only a stock with a shelf life expires. Enter the shelf life, or clear this.');
  return stocks.flatMap(({ expiring, maxAge }, i) =>
    maxAge === undefined && peakOf(expiring) > 0 ? { table: 'stocks', row: i + 1, field: 'expiring', cause } : [],
  );
}
