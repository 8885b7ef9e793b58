import { isDeepStrictEqual } from 'node:util';
import { at, hasSome, zip } from '@chainplan/lists';
import { type CompanyData, companyTables, listOf, msg, quote, rowsIn, type Text } from '@chainplan/tables';
import { UnfitChoice } from '../unfit.js';
import type { AdoptionForm, Deal, ItemAward, OfferedTerms } from './award.js';
import type { OwnBusiness } from './own-business.js';
import type { Span } from './span.js';
import { OUTSIDE, purchaseKey } from './supplies.js';

type Purchase = CompanyData['purchases'][number];
type Tiers = NonNullable<CompanyData['purchaseTiers']>;

const { fields } = companyTables.purchases;
const SERIES = ['unitCost', 'capacity', 'orderCost'] as const;

/** The purchases and price tiers that an award changes. */
export class PurchaseRows {
  readonly purchases: Purchase[] = [];
  readonly purchaseTiers: Tiers = [];
  readonly removedTiers: Tiers = [];
  readonly notes: Text[] = [];

  constructor(
    private readonly business: OwnBusiness,
    private readonly span: Span,
    private readonly site: string | undefined,
  ) {
    if (site !== undefined && !business.rows.sites.some(({ id }) => id === site))
      throw new UnfitChoice('site', msg('Your data has no site {site}.', { site: quote(site) }));
  }

  /** A purchase for each supplier, on its terms. With `AWARDS`, nobody can deliver more than it was awarded. */
  bySupplier({ item, deals, replacesLimit, isIdle }: ItemAward, form: AdoptionForm): void {
    const isLimited = form === 'AWARDS' && !isIdle;
    const others = new Map(this.purchasesOf(item).map((row) => [purchaseKey(row), row]));
    const served = new Set<string>();
    for (const deal of deals) {
      const key = this.placeOf(item, deal);
      const old = others.get(purchaseKey(key));
      if (!old && this.purchases.some((row) => purchaseKey(row) === purchaseKey(key))) {
        const message = msg('Two suppliers of the study are {supplier} in your data. Keep one, and solve it again.', {
          supplier: quote(key.supplier ?? OUTSIDE),
        });
        throw new UnfitChoice('studyId', message);
      }
      others.delete(purchaseKey(key));
      const row = this.onTerms(old ?? key, deal, !!old);
      this.purchases.push(isLimited ? this.awarded(replacesLimit ? { ...row, maxShare: undefined } : row, deal) : row);
      if (deal.units.some(Boolean)) served.add(key.site);
    }
    if (!isLimited) return;
    for (const row of others.values()) this.close(row);
    for (const { supplier = OUTSIDE } of others.values()) {
      if (deals.some(({ ways }) => ways.some((way) => (way.supplier ?? OUTSIDE) === supplier))) continue;
      this.notes.push(
        msg('{supplier}, {item}: it is not in the study, so nothing can be bought there in its periods.', {
          supplier: quote(supplier),
          item: quote(item),
        }),
      );
    }
    if (served.size > 0 && new Set([...served, ...this.purchasesOf(item).map(({ site }) => site)]).size > 1) {
      this.notes.push(
        msg(
          'The study counts {item} over all your sites. What it awards arrives at {sites}, so check your transfers.',
          {
            item: quote(item),
            sites: listOf([...served].map(quote), 'and'),
          },
        ),
      );
    }
  }

  /** One purchase without a supplier, at one site, and none at the others. A period without a price takes the first. */
  blended({ item, blend: { units, prices }, replacesLimit }: ItemAward): void {
    const { span } = this;
    const before = this.purchasesOf(item);
    const site = units.some(Boolean) ? this.siteFor(item) : undefined;
    for (const row of before.filter((row) => row.site !== site)) this.close(row);
    if (site === undefined) return;
    const old = before.find((row) => row.site === site);
    const first = at(
      prices.filter((price) => price !== undefined),
      0,
    );
    this.purchases.push({
      site,
      item,
      maxShare: replacesLimit ? undefined : old?.maxShare,
      unitCost: span.during(
        old?.unitCost,
        span.periods.map((_, t) => prices[t] ?? first),
        old ? 0 : first,
      ),
      capacity: span.during(old?.capacity, units, old ? Infinity : 0),
    });
  }

  private purchasesOf(item: string): Purchase[] {
    this.business.requireItem(item, 'studyId');
    return this.business.data.purchases.filter((row) => row.item === item);
  }

  private close(row: Purchase): void {
    const none = this.span.periods.map(() => 0);
    this.purchases.push({ ...row, capacity: this.span.during(row.capacity, none, Infinity) });
  }

  /** A supplier that is new for this item keeps the name that it has for any other. */
  private placeOf(item: string, { id, ways, units }: Deal): Pick<Purchase, 'site' | 'item' | 'supplier'> {
    if (hasSome(ways)) {
      const sites = ways.map(({ site }) => site);
      const site = units.some(Boolean)
        ? this.oneOf(item, sites)
        : (sites.find((each) => each === this.site) ?? ways[0].site);
      return { site, item, supplier: ways[0].supplier };
    }
    const known = this.business.supplies.find(({ partner, bidder }) => partner === null && bidder === id);
    const supplier = known ? known.supplier : id === OUTSIDE ? undefined : id;
    return { site: known && known.id !== id ? known.site : this.siteFor(item), item, supplier };
  }

  /** Writes only the terms that differ, and says which of the data's they replace. */
  private onTerms(old: Purchase, { id, ways, terms }: Deal, isKnown: boolean): Purchase {
    const row = { ...old };
    const changed: Text[] = [];
    const way = ways.find(({ site }) => site === old.site);
    // That a site is closed is no term of its supplier.
    const before = zip(this.span.periods, this.span.valuesOf(old.capacity, Infinity));
    const capacity =
      terms.capacity &&
      zip(terms.capacity, before).map(([most, [period, was]]) => (way?.closed?.includes(period) ? was : most));
    for (const name of SERIES) {
      const [values, absent] = [{ ...terms, capacity }[name], fields[name].default];
      if (!values || this.holds(old, name, values)) continue;
      row[name] = this.span.onwards(old[name], values, absent);
      changed.push(fields[name].label);
    }
    // As the plan has them: a lead time in days is in periods, and a whole item has a lot.
    const lotSize = terms.lotSize === undefined ? undefined : this.business.lotOf({ ...old, lotSize: terms.lotSize });
    const planned = {
      leadTime: way?.leadTime ?? 0,
      lotSize: this.business.lotOf({ ...old, lotSize: old.lotSize ?? 0 }),
      minimum: old.minimum ?? 0,
    };
    for (const name of ['leadTime', 'lotSize', 'minimum'] as const) {
      const given = name === 'lotSize' ? lotSize : terms[name];
      if (given === undefined || given === planned[name]) continue;
      row[name] = given || undefined;
      if (name === 'leadTime') row.leadDays = undefined;
      changed.push(fields[name].label);
    }
    if (this.replacesTiers(old, terms)) changed.push(companyTables.purchaseTiers.label);
    if (isKnown && changed.length > 0) {
      this.notes.push(
        msg("{supplier}, {item}: the study's terms replace those in your data: {terms}.", {
          supplier: quote(id),
          item: quote(old.item),
          terms: listOf(changed, 'and'),
        }),
      );
    }
    return row;
  }

  private replacesTiers({ site, item, supplier }: Purchase, { tiers }: OfferedTerms): boolean {
    const key = purchaseKey({ site, item, supplier });
    const before = rowsIn(this.business.data, 'purchaseTiers').filter((row) => purchaseKey(row) === key);
    const figures = before.map(({ from, unitCost }) => ({ from, unitCost })).sort((a, b) => a.from - b.from);
    if (!tiers || isDeepStrictEqual(figures, tiers)) return false;
    this.removedTiers.push(...before);
    this.purchaseTiers.push(...tiers.map((tier) => ({ site, item, supplier, ...tier })));
    return true;
  }

  private awarded(onTerms: Purchase, { units, paid }: Deal): Purchase {
    const [row, figures] = [{ ...onTerms }, { ...paid, capacity: units }];
    for (const name of SERIES) {
      const values = figures[name];
      if (values && !this.holds(row, name, values))
        row[name] = this.span.during(row[name], values, fields[name].default);
    }
    return row;
  }

  private holds(row: Purchase, name: (typeof SERIES)[number], values: number[]): boolean {
    return zip(this.span.valuesOf(row[name], fields[name].default), values).every(
      ([now, value]) => now === value || Math.abs(now - value) < 1e-9,
    );
  }

  private siteFor(item: string): string {
    const { rows, supplies } = this.business;
    const places = [rows.purchases, supplies, rows.operations, rows.stocks].map((some) =>
      some.flatMap((row) => (row.item === item ? row.site : [])),
    );
    return this.oneOf(item, places.find(({ length }) => length > 0) ?? rows.sites.map(({ id }) => id));
  }

  private oneOf(item: string, places: string[]): string {
    const sites = [...new Set(places)];
    if (hasSome(sites) && sites.length === 1) return sites[0];
    if (this.site !== undefined) return this.site;
    throw new UnfitChoice(
      'site',
      msg('{item} could arrive at {sites}. Choose a site.', {
        item: quote(item),
        sites: listOf(sites.map(quote), 'or'),
      }),
    );
  }
}
