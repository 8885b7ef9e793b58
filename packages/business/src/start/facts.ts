import { groupBy, obtain } from '@chainplan/lists';
import { type ErpLists, type InSheet, type Language, msg, nameKey, quote } from '@chainplan/tables';
import { type Draft, type Sourced, stated } from './draft.js';
import { Register } from './register.js';

/** The lists with one code for each thing, and in each item's own unit. */
export interface Facts extends ErpLists {
  names: Record<'items' | 'sites' | 'customers', Register>;
  units: Map<string, string>;
  /** Stands in where a line names no site. */
  mainSite: () => string;
  /** What a route costs for one of the item's own units. */
  freightOf: (route: ErpLists['freight'][number], item: string) => Sourced | undefined;
}

/** How many of the second unit the first is, where that is common knowledge. */
export type UsualFactor = (unit: string, into: string) => number | undefined;

const times = (value: number | undefined, factor: number): number | undefined => value && value * factor;

/** A customer has no name beside its code. So where the invoices go by the listed names, those are the codes. */
function customersOf({ customers, sales }: ErpLists): Register {
  const billed = new Set([...new Set(sales.map(({ customer = '' }) => customer))].map(nameKey));
  const namesakes = groupBy(customers, ({ name = '' }) => nameKey(name));
  return new Register(
    customers.map(({ customer, name, sheet, row }) => {
      const key = nameKey(name ?? '');
      const goesByName = name && billed.has(key) && namesakes.get(key)?.every((each) => each.customer === customer);
      return goesByName ? { id: name, name: customer, sheet, row } : { id: customer, name, sheet, row };
    }),
  );
}

export function factsOf(lists: ErpLists, draft: Draft, language: Language, usualFactor: UsualFactor): Facts {
  const items = new Register(lists.items.map(({ item, name, sheet, row }) => ({ id: item, name, sheet, row })));
  const customers = customersOf(lists);
  const sites = new Register();
  const units = new Map<string, string>();
  const mentions = new Map<string, number>();

  const siteIn = (line: InSheet, spelt: string): string => {
    const site = sites.enter(spelt, line);
    mentions.set(site, (mentions.get(site) ?? 0) + 1);
    return site;
  };
  const named = <Line extends InSheet & { item: string; name?: string; site?: string }>(line: Line): Line => ({
    ...line,
    item: items.enter(line.item, line, line.name),
    site: line.site && siteIn(line, line.site),
  });
  /** How many of the item's own units a line's unit is. The first unit that is given for an item is its own. */
  const factorOf = (item: string, { unit, sheet }: InSheet & { unit?: string }): number => {
    if (unit === undefined) return 1;
    const own = obtain(units, item, () => unit);
    const question = msg('{sheet} counts {item} in {unit}. How many {own} is one of those?', {
      sheet,
      item: items.nameOf(item),
      unit: quote(unit),
      own: quote(own),
    });
    return (
      usualFactor(unit, own) ?? draft.ask(['unit', item, nameKey(unit)], { question, isRequired: true })?.value ?? 1
    );
  };
  const inOwnUnit = <
    Line extends ErpLists['items'][number] & { capacity?: number; minimum?: number; lotSize?: number },
  >(
    line: Line,
  ): Line => {
    const factor = factorOf(line.item, line);
    const each = 1 / (factor * (line.per || 1));
    const { cost, price, holdingCost, stock, capacity, minimum, lotSize } = line;
    return {
      ...line,
      cost: times(cost, each),
      price: times(price, each),
      holdingCost: times(holdingCost, 1 / factor),
      stock: times(stock, factor),
      capacity: times(capacity, factor),
      minimum: times(minimum, factor),
      lotSize: times(lotSize, factor),
    };
  };

  const listed = lists.items.map(named).map(inOwnUnit);
  const stock = lists.stock.map(named).map(inOwnUnit);
  const production = lists.production.map(named).map((line) => {
    const factor = factorOf(line.item, line);
    return { ...inOwnUnit(line), rate: times(line.rate, factor), time: times(line.time, 1 / factor) };
  });
  const sales = lists.sales.map(named).map((line) => ({
    ...line,
    customer: line.customer && customers.enter(line.customer, line),
    quantity: times(line.quantity, factorOf(line.item, line)),
  }));
  const supplierPrices = lists.supplierPrices.map(named).map(inOwnUnit);
  const batches = new Map<string, number>();
  const bom = lists.bom.map(named).map((line) => {
    // A bill's size may stand only in its first line.
    if (line.batch) batches.set(line.item, line.batch);
    const component = items.enter(line.component, line);
    return {
      ...line,
      component,
      quantity: times(line.quantity, factorOf(component, line) / (batches.get(line.item) ?? 1)),
    };
  });
  const served = lists.customers.map((line) => ({
    ...line,
    customer: customers.find(line.customer)?.id ?? line.customer,
    site: line.site && siteIn(line, line.site),
  }));
  const freight = lists.freight
    .map((line) => ({ ...line, from: siteIn(line, line.from), item: line.item && items.enter(line.item, line) }))
    .map((line) => ({
      ...line,
      to: !sites.find(line.to) && customers.find(line.to) ? customers.enter(line.to, line) : siteIn(line, line.to),
    }));

  if (lists.items.length > 0)
    for (const [sheet, entries] of groupBy(items.all, ({ sheet }) => sheet))
      if (!lists.items.some((line) => line.sheet === sheet))
        draft.warnings.push(
          msg('{sheet} has items that your list of items lacks. They are added: {items}.', {
            sheet,
            items: `${entries
              .slice(0, 10)
              .map(({ id }) => quote(id))
              .join(', ')}${entries.length > 10 ? ', …' : ''}`,
          }),
        );
  const [[busiest] = []] = [...mentions].sort((a, b) => b[1] - a[1]);
  const mainSite = (): string => {
    if (busiest !== undefined) return busiest;
    const id = msg('Main site')[language];
    draft.add('sites', { id }, msg('Assumed, because no file names a site'));
    return id;
  };
  const names = { items, sites, customers };
  return {
    items: listed,
    stock,
    production,
    sales,
    supplierPrices,
    bom,
    customers: served,
    freight,
    names,
    units,
    mainSite,
    freightOf: (route, item) => stated(times(route.cost, 1 / factorOf(item, route)), route),
  };
}
