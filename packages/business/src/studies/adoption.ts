import { at, hasSome, Lookup, lookupBy, zip } from '@chainplan/lists';
import { sumOf, tidy } from '@chainplan/planning';
import type { LineSolution, RiskSolution, StudySolution, TenderSolution } from '@chainplan/sourcing';
import {
  type CompanyData,
  type DatedSeries,
  fillRow,
  keyOf,
  listOf,
  type MakeOrBuyCase,
  msg,
  type ProcurementCase,
  procurementLayout,
  quote,
  type RiskCase,
  seriesOver,
  type SourcingCase,
  type Text,
} from '@chainplan/tables';
import { UnfitChoice } from '../unfit.js';
import { materialsOf, sourceIdOf, stagesOf } from './from-data.js';
import type { OwnBusiness } from './own-business.js';

export interface Placing {
  /** What a study of supplier risk is about. */
  item?: string | null;
  /** Where outside purchases arrive, for items that have several places. */
  site?: string | null;
}

/** The purchases and operations that change when a company acts on a study's answer. */
export function adopted(
  business: OwnBusiness,
  study: SourcingCase,
  solution: StudySolution,
  { item, site }: Placing,
): Pick<CompanyData, 'purchases' | 'operations'> {
  const adoption = new Adoption(business, site ?? undefined);
  const { currency } = business.terms;
  if ((study.currency ?? currency) !== currency) {
    refuse(
      'studyId',
      msg('The study is in {currency}, and the chain in {currency2}.', {
        currency: study.currency,
        currency2: currency,
      }),
    );
  }
  if (study.kind === 'procurement') adoption.tender(study, solution as TenderSolution);
  else if (study.kind === 'supplier-risk') adoption.supplyBase(study, solution as RiskSolution, item ?? '');
  else adoption.line(study, solution as LineSolution);
  return { purchases: adoption.purchases, operations: adoption.operations };
}

function refuse(argument: string, message: Text): never {
  throw new UnfitChoice(argument, message);
}

/** The rows that change. Lanes belong to the definition, so what a study gives to partners is left to the cycle. */
class Adoption {
  readonly purchases: CompanyData['purchases'] = [];
  readonly operations: CompanyData['operations'] = [];

  constructor(
    private readonly business: OwnBusiness,
    private readonly site: string | undefined,
  ) {
    if (site !== undefined && !business.rows.sites.some(({ id }) => id === site))
      refuse('site', msg('Your data has no site {site}.', { site: quote(site) }));
  }

  /** In each period, what arrives from outside can be bought, at what it costs with discounts and order costs. */
  tender({ periods, items, suppliers, offers }: ProcurementCase, { orders }: TenderSolution): void {
    const { calendar } = this.business;
    if (periods.some((period, t) => !calendar.isPeriod(period) || period !== calendar.shift(at(periods, 0), t))) {
      refuse(
        'studyId',
        msg("To be adopted, the study's periods must be the chain's, one after another, written like {example}.", {
          example: calendar.example,
        }),
      );
    }
    const leadTimes = new Lookup(offers.map(({ supplier, item, leadTime = 0 }) => [keyOf(supplier, item), leadTime]));
    const fees = new Lookup(
      suppliers.map((row) => [row.id, fillRow(procurementLayout.tables.suppliers, row, periods.length).orderCost]),
    );
    const arrivals = orders.map(({ supplier, item, period, quantity, cost }) => {
      const [t, together] = [
        periods.indexOf(period),
        orders.filter((other) => other.supplier === supplier && other.period === period),
      ];
      const spent = sumOf(together, (other) => other.cost);
      const fee = at(fees.of(supplier), t) * (spent > 0 ? cost / spent : 1 / together.length);
      return { supplier, item, quantity, cost: cost + fee, arrives: t + leadTimes.of(keyOf(supplier, item)) };
    });
    for (const { id: item } of items) {
      const own = arrivals.filter((each) => each.item === item && !this.isPartner(each.supplier, item));
      const byPeriod = periods.map((_, t) => own.filter(({ arrives }) => arrives === t));
      const units = byPeriod.map((some) => sumOf(some, ({ quantity }) => quantity));
      const prices = byPeriod.map((some, t) => (units[t] ? sumOf(some, ({ cost }) => cost) / units[t] : undefined));
      this.buy(item, periods, units, prices);
    }
  }

  /** The outside suppliers' share of the need can be bought, at their mean price with administration. */
  supplyBase({ demand, fullPrices, suppliers }: RiskCase, { allocation }: RiskSolution, item: string): void {
    this.requireItem(item, 'item');
    if (!fullPrices) {
      refuse(
        'studyId',
        msg('Your data needs whole prices. Give the study full prices, not premiums, and solve it again.'),
      );
    }
    const suppliersById = lookupBy(suppliers, ({ id }) => id);
    const outside = allocation.flatMap(({ supplier, share }) =>
      this.isPartner(supplier, item) ? [] : { ...suppliersById.of(supplier), share },
    );
    const cost = sumOf(
      outside,
      ({ share, unitCost = 0, adminCost = 0 }) => share * unitCost + (demand && adminCost / demand),
    );
    const share = sumOf(outside, (each) => each.share);
    this.buy(item, this.business.terms.periods, this.partOfNeed(item, share), [cost / share]);
  }

  /** Each operation, and the contractors together, can work their share of the need. */
  line({ demand, stages, sources }: MakeOrBuyCase, { allocation }: LineSolution): void {
    const { business } = this;
    const { periods } = business.terms;
    const inFinal = stagesOf(business, at(stages, stages.length - 1).id);
    const sourcesByKey = lookupBy(sources, ({ stage, id }) => keyOf(stage, id));
    for (const { id: item } of stages) {
      this.requireItem(item, 'studyId');
      const used = allocation.flatMap(({ stage, source, share }) =>
        stage === item ? { ...sourcesByKey.of(keyOf(stage, source)), share } : [],
      );
      const operations = business.data.operations.filter((operation) => operation.item === item);
      const stranger = used.find(({ id, internal }) => internal && !operations.some((each) => sourceIdOf(each) === id));
      if (stranger) {
        refuse(
          'studyId',
          msg(
            'No operation in your data is {id} for {item}. Name an in-house source by its site, or as site/resource.',
            { id: quote(stranger.id), item: quote(item) },
          ),
        );
      }
      for (const operation of operations) {
        const share = used.find(({ id, internal }) => internal && id === sourceIdOf(operation))?.share ?? 0;
        const starts = this.partOfNeed(item, share).map((units) => units / (1 - (operation.defectRate ?? 0) || 1));
        const before = valuesOver(operation.capacity, periods, Infinity);
        const capacity = this.over(
          operation.capacity,
          periods,
          zip(starts, before).map((both) => Math.min(...both)),
          Infinity,
        );
        if (share < 1) this.operations.push({ ...operation, capacity });
      }
      const outside = used.filter(({ id, internal }) => !internal && !this.isPartner(id, item));
      const cost = sumOf(
        outside,
        ({ share, unitCost = 0, fixedCost = 0 }) => share * unitCost + (demand && fixedCost / demand),
      );
      const share = sumOf(outside, (each) => each.share);
      const price = cost / share / (inFinal.get(item) || 1) + materialsOf(business, item);
      this.buy(item, periods, this.partOfNeed(item, share), [price], true);
    }
  }

  private isPartner(supplier: string, item: string): boolean {
    return this.business.suppliesOf(item).some(({ partner }) => partner === supplier);
  }

  private requireItem(item: string, argument: string): void {
    if (this.business.rows.items.some(({ id }) => id === item)) return;
    refuse(argument, msg('Your data has no item {item}.', { item: quote(item) }));
  }

  /** Whoever has the whole need has no limit. */
  private partOfNeed(item: string, share: number): number[] {
    return this.business.needOf(item).map((need) => (share > 1 - 1e-6 ? Infinity : share * need));
  }

  /**
   * Sets the outside purchases of an item: these units at one site, and none at the others. A period without a price of
   * its own takes the first. With `replacesLimit`, the units take the place of a subcontracting limit.
   */
  private buy(
    item: string,
    periods: string[],
    units: number[],
    prices: (number | undefined)[],
    replacesLimit = false,
  ): void {
    this.requireItem(item, 'studyId');
    const before = this.business.data.purchases.filter((row) => row.item === item);
    const site = units.some(Boolean) ? this.siteFor(item) : undefined;
    const none = periods.map(() => 0);
    for (const row of before.filter((row) => row.site !== site))
      this.purchases.push({ ...row, capacity: this.over(row.capacity, periods, none, Infinity) });
    if (site === undefined) return;
    const old = before.find((row) => row.site === site);
    const given = prices.filter((price) => price !== undefined);
    const first = at(given, 0);
    this.purchases.push({
      site,
      item,
      maxShare: replacesLimit ? undefined : old?.maxShare,
      unitCost: this.over(
        old?.unitCost,
        periods,
        periods.map((_, t) => prices[t] ?? first),
        old ? 0 : first,
      ),
      capacity: this.over(old?.capacity, periods, units, old ? Infinity : 0),
    });
  }

  private siteFor(item: string): string {
    const { rows, supplies } = this.business;
    const places = [rows.purchases, supplies, rows.operations, rows.stocks].map((some) =>
      some.flatMap((row) => (row.item === item ? row.site : [])),
    );
    const sites = [...new Set(places.find(({ length }) => length > 0) ?? rows.sites.map(({ id }) => id))];
    if (hasSome(sites) && sites.length === 1) return sites[0];
    return (
      this.site ??
      refuse(
        'site',
        msg('{item} could arrive at {sites}. Choose a site.', {
          item: quote(item),
          sites: listOf(sites.map(quote), 'or'),
        }),
      )
    );
  }

  /** A series with these values in these periods, and as it was before and after them. */
  private over(old: DatedSeries | undefined, periods: string[], values: number[], absent: number): DatedSeries {
    const edges = [
      this.business.calendar.shift(at(periods, 0), -1),
      this.business.calendar.shift(at(periods, periods.length - 1), 1),
    ];
    const kept = valuesOver(old, edges, absent);
    const entry = ([period, value]: [string, number]): [string, number | null] => [
      period,
      value === Infinity ? null : tidy(value),
    ];
    return {
      ...(typeof old === 'object' && old),
      ...Object.fromEntries([...zip(edges, kept), ...zip(periods, values)].map(entry)),
    };
  }
}

function valuesOver(series: DatedSeries | undefined, periods: string[], absent: number): number[] {
  const values = series === undefined ? undefined : seriesOver({}, series, periods);
  return periods.map((_, t) => (typeof values === 'object' ? values[t] : values) ?? absent);
}
