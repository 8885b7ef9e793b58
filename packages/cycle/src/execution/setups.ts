import { at, groupBy, lookupBy } from '@chainplan/lists';
import type { Plan } from '@chainplan/planning';
import { type ChainCase, type ChainRow, keyOf } from '@chainplan/tables';
import { lineKey, runKey } from '../views/line.js';

type Operation = ChainRow<'operations'>;
type Named = Omit<Plan['setups'][number], 'period'>;

/** What one resource that keeps its setup does in a period. */
interface Turn {
  period: string;
  carriedIn?: Operation;
  setUp: Operation[];
}

const isPaid = (cost: Operation['setupCost']): boolean => [cost].flat().some(Boolean);

function named({ site, item, resource, recipe }: Operation): Named {
  return { site, item, resource: resource ?? null, ...(recipe && { recipe }) };
}

/** Follows the setups of a case's resources from period to period, where things may go otherwise than agreed. */
export class Setups {
  /** For each resource that keeps its setup, the operations that need one. */
  private readonly keepers: Operation[][];
  private readonly kept: Set<string>;
  private readonly changingOver: Map<string, Operation>;
  private readonly agreed: Record<'setups' | 'carryOvers' | 'runs', Set<string>>;

  constructor(
    private readonly chainCase: ChainCase,
    private readonly plan: Plan,
  ) {
    const { operations, resources } = chainCase;
    const on = groupBy(
      operations.filter(({ setupCost, setupTime }) => isPaid(setupCost) || setupTime),
      ({ site, resource }) => keyOf(site, resource),
    );
    this.keepers = resources.flatMap(({ site, id, carriesSetup }) =>
      carriesSetup ? [on.get(keyOf(site, id)) ?? []] : [],
    );
    this.kept = new Set(this.keepers.flat().map((row) => lineKey('PRODUCTION', row)));
    this.changingOver = lookupBy(
      operations.filter(({ changeoverCost }) => isPaid(changeoverCost)),
      (row) => lineKey('PRODUCTION', row),
    );
    const keysOf = (rows: readonly { period: string }[] = []): Set<string> => new Set(rows.map(runKey));
    this.agreed = { setups: keysOf(plan.setups), carryOvers: keysOf(plan.carryOvers), runs: keysOf(plan.production) };
  }

  /** The agreed setups for which nothing is made: they save a changeover, or are carried on. */
  get idle(): Plan['setups'] {
    return this.plan.setups.filter((row) => !this.agreed.runs.has(runKey(row)));
  }

  /** Whether a setup of this operation saves anything in the period after. */
  lasts(operation: object): boolean {
    const key = lineKey('PRODUCTION', operation);
    return this.kept.has(key) || this.changingOver.has(key);
  }

  /** What it takes to have these operations ready. The one that a resource was left with needs no new setup. */
  toRun(runs: Plan['setups']): Required<Pick<Plan, 'setups' | 'carryOvers'>> {
    const wanted = new Set(runs.map(runKey));
    const turns = this.keepers.flatMap((operations) => {
      const planned = this.walk(operations, (_, key) => this.agreed.setups.has(key)).turns;
      // A plan may set up again what it has carried in, so as to end the period with it.
      const isMeant = (operation: Operation, key: string, t: number): boolean =>
        this.agreed.setups.has(key) && at(planned, t).carriedIn === operation;
      return this.walk(
        operations,
        (operation, key, t, carriedIn) => wanted.has(key) && (operation !== carriedIn || isMeant(operation, key, t)),
      ).turns;
    });
    return {
      setups: [
        ...runs.filter((row) => !this.kept.has(lineKey('PRODUCTION', row))),
        ...turns.flatMap(({ period, setUp }) => setUp.map((operation) => ({ ...named(operation), period }))),
      ],
      carryOvers: turns.flatMap(({ period, carriedIn }) => (carriedIn ? { ...named(carriedIn), period } : [])),
    };
  }

  /** The operations that these setups leave running after the first periods, where that saves a setup or a changeover. */
  runningAfter(count: number, setups: Plan['setups']): Named[] {
    const [made, period] = [new Set(setups.map(runKey)), at(this.chainCase.periods, count - 1)];
    return [
      ...[...this.changingOver.values()].filter((operation) => made.has(runKey({ ...operation, period }))),
      ...this.keepers.flatMap((operations) => this.walk(operations, (_, key) => made.has(key), count).left ?? []),
    ].map(named);
  }

  private walk(
    operations: readonly Operation[],
    isSetUp: (operation: Operation, key: string, t: number, carriedIn?: Operation) => boolean,
    count?: number,
  ): { turns: Turn[]; left?: Operation } {
    let left = this.wantedFirst(
      operations.filter(({ running }) => running),
      0,
    );
    const turns = this.chainCase.periods.slice(0, count).map((period, t) => {
      const carriedIn = left;
      const setUp = operations.filter((operation) =>
        isSetUp(operation, runKey({ ...operation, period }), t, carriedIn),
      );
      left = this.wantedFirst(setUp, t + 1) ?? carriedIn;
      return { period, carriedIn, setUp };
    });
    return { turns, left };
  }

  /** Of several that were set up, the last was the one that the agreed plan carries on, or else needs soonest. */
  private wantedFirst(operations: readonly Operation[], from: number): Operation | undefined {
    if (operations.length < 2) return operations[0];
    for (const period of this.chainCase.periods.slice(from)) {
      const among = (keys: Set<string>): Operation | undefined =>
        operations.find((operation) => keys.has(runKey({ ...operation, period })));
      const found = among(this.agreed.carryOvers) ?? among(this.agreed.runs);
      if (found) return found;
    }
    return operations[0];
  }
}
