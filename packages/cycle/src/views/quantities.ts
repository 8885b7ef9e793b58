import { append, at, hasSome, mapSome, obtain, type Some } from '@chainplan/lists';
import { type Evaluation, sumOf } from '@chainplan/planning';
import { type ChainCase, keyOf } from '@chainplan/tables';
import { ownerOf } from '../agreement/ids.js';
import { type CaseLine, lineKey, type LineKind, unitValueOf } from './line.js';
import { Recipes } from './recipes.js';
import { ridesIn } from './transport-lines.js';

interface InScenario {
  /** Null in a case without scenarios. */
  scenario: string | null;
  probability: number;
  /** By period. */
  quantities: number[];
}

/** An evaluated plan's quantities by line, in the case's units. */
export class Quantities {
  private readonly scenarios: Some<Omit<InScenario, 'quantities'>>;
  private readonly byLine = new Map<string, Some<InScenario>>();
  private readonly shares = new Map<string, Some<{ owner: string; share: number }>>();

  constructor(
    private readonly chainCase: ChainCase,
    { plan, stocks, unmet }: Pick<Evaluation, 'plan' | 'stocks' | 'unmet'>,
  ) {
    const { scenarios } = chainCase;
    const scale = sumOf(scenarios, ({ probability }) => probability);
    this.scenarios =
      hasSome(scenarios) && scale > 0
        ? mapSome(scenarios, ({ id, probability }) => ({ scenario: id, probability: probability / scale }))
        : [{ scenario: null, probability: 1 }];
    const recipes = new Recipes(chainCase);
    for (const row of plan.production) {
      this.put('PRODUCTION', row, row.regular + row.overtime);
      this.put('OVERTIME', row, row.overtime);
      const period = chainCase.periods[chainCase.periods.indexOf(row.period) + (recipes.operation(row).leadTime ?? 0)];
      for (const { perUnit, ...stock } of recipes.byProducts(row))
        if (period)
          this.put('BY_PRODUCT', { ...stock, period, scenario: row.scenario }, (row.regular + row.overtime) * perUnit);
    }
    for (const row of plan.shifts ?? []) this.put('SHIFTS', { ...row, scenario: null }, row.count);
    for (const row of plan.trips ?? []) this.put('TRIPS', row, row.count);
    const rides = ridesIn(chainCase);
    for (const { period, scenario, quantity, ...lane } of rides.size > 0 ? plan.shipments : []) {
      const ride = rides.get(lineKey('TRANSFER', lane));
      if (ride) this.put('LOAD', { ...ride.at, period, scenario }, quantity * ride.size);
    }
    const tables = [
      ['PURCHASE', plan.purchases],
      ['TRANSFER', plan.shipments],
      ['SALE', plan.deliveries],
      ['SCRAP', plan.scrap ?? []],
      ['STOCK', stocks],
      ['UNMET', unmet],
    ] as const;
    for (const [kind, rows] of tables) for (const row of rows) this.put(kind, row, row.quantity);
    for (const outlet of chainCase.outlets)
      append(this.shares, lineKey('UNMET', outlet), { owner: ownerOf(outlet.site), share: outlet.share ?? 1 });
  }

  inScenarios({ line }: CaseLine, code: string): Some<InScenario> {
    const shares = this.shares.get(line.key);
    const part = shares
      ? sumOf(shares, ({ owner, share }) => (owner === code ? share : 0)) / sumOf(shares, ({ share }) => share)
      : 1;
    const recorded = this.byLine.get(keyOf(code, line.key));
    return (
      recorded ??
      mapSome(this.byLine.get(line.key) ?? this.zeros(), (each) => ({
        ...each,
        quantities: each.quantities.map((quantity) => quantity * part),
      }))
    );
  }

  /** By period, weighted by the scenarios' probabilities. */
  expected(line: CaseLine, code: string): number[] {
    return meanOf(this.inScenarios(line, code));
  }

  /** The same for all members together, of the line that this row names. */
  expectedOf(kind: LineKind, row: object): number[] {
    return meanOf(this.byLine.get(lineKey(kind, row)) ?? this.zeros());
  }

  /** By period, what one unit costs on average, at the tier that each scenario's order reaches. */
  unitValues(line: CaseLine, code: string): readonly number[] {
    if (!line.tiers) return line.values;
    const inScenarios = this.inScenarios(line, code);
    return this.expected(line, code).map((expected, period) => {
      const paid = sumOf(inScenarios, ({ probability, quantities }) => {
        const quantity = at(quantities, period);
        return probability * quantity * unitValueOf(line, period, quantity);
      });
      return expected > 0 ? paid / expected : unitValueOf(line, period, 0);
    });
  }

  /** A row with a member is that member's alone, as recorded unmet demand is. An actual holds in every scenario. */
  private put(
    kind: LineKind,
    row: { period: string; scenario: string | null; member?: string },
    quantity: number,
  ): void {
    const key = row.member ? keyOf(row.member, lineKey(kind, row)) : lineKey(kind, row);
    const period = this.chainCase.periods.indexOf(row.period);
    for (const { scenario, quantities } of obtain(this.byLine, key, () => this.zeros()))
      if (row.scenario === null || row.scenario === scenario) quantities[period] = at(quantities, period) + quantity;
  }

  private zeros(): Some<InScenario> {
    return mapSome(this.scenarios, (each) => ({ ...each, quantities: this.chainCase.periods.map(() => 0) }));
  }
}

function meanOf(inScenarios: Some<InScenario>): number[] {
  return inScenarios[0].quantities.map(
    (first, period) =>
      first + sumOf(inScenarios, ({ probability, quantities }) => probability * (at(quantities, period) - first)),
  );
}
