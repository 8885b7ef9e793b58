import { type Evaluation, sumOf } from '@chainplan/planning';
import { type ChainCase, keyOf } from '@chainplan/tables';
import { ownerOf } from '../agreement/ids.js';
import { type CaseLine, lineKey, type LineKind } from './lines.js';

/** An evaluated plan's quantities by line, in the case's units. */
export class Quantities {
  readonly scenarios: { id: string | null; probability: number }[];
  private readonly byLine = new Map<string, number[][]>();
  private readonly shares = new Map<string, { owner: string; share: number }[]>();

  constructor(
    private readonly chainCase: ChainCase,
    { plan, stocks, unmet }: Pick<Evaluation, 'plan' | 'stocks' | 'unmet'>,
  ) {
    const scale = sumOf(chainCase.scenarios, ({ probability }) => probability);
    this.scenarios =
      scale > 0
        ? chainCase.scenarios.map(({ id, probability }) => ({ id, probability: probability / scale }))
        : [{ id: null, probability: 1 }];
    for (const row of plan.production) {
      this.put('PRODUCTION', row, row.regular + row.overtime);
      this.put('OVERTIME', row, row.overtime);
    }
    const tables = [
      ['PURCHASE', plan.purchases],
      ['TRANSFER', plan.shipments],
      ['SALE', plan.deliveries],
      ['STOCK', stocks],
      ['UNMET', unmet],
    ] as const;
    for (const [kind, rows] of tables) for (const row of rows) this.put(kind, row, row.quantity);
    for (const outlet of chainCase.outlets) {
      const key = lineKey('UNMET', outlet);
      this.shares.set(key, [
        ...(this.shares.get(key) ?? []),
        { owner: ownerOf(outlet.site), share: outlet.share ?? 1 },
      ]);
    }
  }

  /** By scenario, then by period. */
  inScenarios({ line }: CaseLine, code: string): number[][] {
    const shares = this.shares.get(line.key);
    const part = shares
      ? sumOf(shares, ({ owner, share }) => (owner === code ? share : 0)) / sumOf(shares, ({ share }) => share)
      : 1;
    const recorded = this.byLine.get(keyOf(code, line.key));
    return (
      recorded ??
      (this.byLine.get(line.key) ?? this.zeros()).map((byPeriod) => byPeriod.map((quantity) => quantity * part))
    );
  }

  /** By period, weighted by the scenarios' probabilities. */
  expected(line: CaseLine, code: string): number[] {
    const inScenarios = this.inScenarios(line, code);
    return inScenarios[0]!.map(
      (first, period) =>
        first +
        sumOf(this.scenarios.entries(), ([s, { probability }]) => probability * (inScenarios[s]![period]! - first)),
    );
  }

  /** A row with a member is that member's alone, as recorded unmet demand is. An actual holds in every scenario. */
  private put(
    kind: LineKind,
    row: { period: string; scenario: string | null; member?: string },
    quantity: number,
  ): void {
    const key = row.member ? keyOf(row.member, lineKey(kind, row)) : lineKey(kind, row);
    if (!this.byLine.has(key)) this.byLine.set(key, this.zeros());
    const period = this.chainCase.periods.indexOf(row.period);
    this.byLine.get(key)!.forEach((byPeriod, s) => {
      if (row.scenario === null || row.scenario === this.scenarios[s]!.id) byPeriod[period] = quantity;
    });
  }

  private zeros(): number[][] {
    return this.scenarios.map(() => this.chainCase.periods.map(() => 0));
  }
}
