import { at, Lookup, zip } from '@chainplan/lists';
import { type Expression, isSolved, LinearModel, type Solution, solve, type SolverName, sum } from '@chainplan/solver';
import { type Estimate, everyone, type Group, type GroupWorth } from './game.js';
import { type Survey, surveyedGroups } from './survey.js';

/** The gain is scaled to this, so that the solver's tolerance is the same small part of any gain. */
const SCALE = 1e4;
const TOLERANCE = 1e-6;

/** On a sample, the error is how far any share moves when half of the sample is left out. */
export async function nucleolus(surveyed: Survey, gain: number, solver?: SolverName): Promise<Estimate> {
  const of = (part: Survey): Promise<number[]> => nucleolusOf(part.players, gain, surveyedGroups(part), solver);
  const shares = await of(surveyed);
  if (surveyed.method === 'exact') return { shares, error: 0 };
  const ofHalf = await of({ ...surveyed, pairs: surveyed.pairs.slice(0, surveyed.pairs.length / 2) });
  return { shares, error: Math.max(...zip(shares, ofHalf).map(([share, other]) => Math.abs(share - other))) };
}

/**
 * Raises the surplus (share less worth) of the least satisfied groups as far as it goes, holds those that can
 * get no more, and goes on with the others until one split is left. No share is negative.
 */
async function nucleolusOf(
  players: number,
  gain: number,
  groups: GroupWorth[],
  solver?: SolverName,
): Promise<number[]> {
  if (gain <= 0) return everyone(players).map(() => 0);
  const held = new HeldGroups(players);
  held.add({ group: everyone(players), worth: SCALE });
  let open = groups.map(({ group, worth }) => ({ group, worth: (worth / gain) * SCALE }));
  let shares = everyone(players).map(() => SCALE / players);

  while ((open = open.filter(({ group }) => !held.determines(group))).length > 0) {
    const raising = new Split(players, held.groups, solver);
    const least = raising.model.variable({ lower: -Infinity });
    for (const claim of open) raising.model.atLeast(raising.surplus(claim), least, null);
    raising.model.earn(least);
    const raised = await raising.solve();
    const level = raised.value(least);
    shares = raising.shares.map(raised.value);

    // A group at that level in this solution may be above it in another; it is held only if it never is.
    let stuck = open.filter((claim) => raised.value(raising.surplus(claim)) <= level + TOLERANCE);
    for (;;) {
      const freeing = new Split(players, held.groups, solver);
      const lifts = new Lookup(stuck.map((claim) => [claim, freeing.model.variable({ upper: 1 })]));
      for (const claim of open) freeing.model.atLeast(freeing.surplus(claim).minus(lifts.get(claim) ?? 0), level, null);
      freeing.model.earn(sum(lifts.values()));
      const freed = await freeing.solve();
      const still = stuck.filter((claim) => freed.value(lifts.of(claim)) <= TOLERANCE);
      if (still.length === stuck.length || still.length === 0) break;
      stuck = still;
    }
    for (const { group } of stuck) held.add({ group, worth: raised.value(raising.shareOf(group)) });
  }
  return shares.map((share) => (share / SCALE) * gain);
}

/** A model of the splits that give each held group its amount. */
class Split {
  readonly model = new LinearModel<null>();
  readonly shares: Expression[];

  constructor(
    players: number,
    held: readonly GroupWorth[],
    private readonly solver?: SolverName,
  ) {
    this.shares = everyone(players).map(() => this.model.variable());
    for (const claim of held) this.model.equal(this.surplus(claim), 0, null);
  }

  shareOf(group: Group): Expression {
    return sum(group.map((player) => at(this.shares, player)));
  }

  surplus({ group, worth }: GroupWorth): Expression {
    return this.shareOf(group).minus(worth);
  }

  async solve(): Promise<Solution> {
    const result = await solve(this.model, { solver: this.solver });
    if (!isSolved(result))
      throw new Error(`A step of the nucleolus is ${result.status}, though a split always exists.`);
    return result;
  }
}

/** Groups whose amounts are settled. Gaussian elimination tells which other groups' amounts follow from theirs. */
class HeldGroups {
  readonly groups: GroupWorth[] = [];
  private readonly basis: { pivot: number; row: number[] }[] = [];

  constructor(private readonly players: number) {}

  determines(group: Group): boolean {
    return this.reduce(group).every((entry) => Math.abs(entry) < TOLERANCE);
  }

  add(claim: GroupWorth): void {
    if (this.determines(claim.group)) return;
    const row = this.reduce(claim.group);
    const sizes = row.map(Math.abs);
    const pivot = sizes.indexOf(Math.max(...sizes));
    this.basis.push({ pivot, row: row.map((entry) => entry / at(row, pivot)) });
    this.groups.push(claim);
  }

  private reduce(group: Group): number[] {
    const members = everyone(this.players).map((player) => +group.includes(player));
    return this.basis.reduce((rest, { pivot, row }) => {
      const times = at(rest, pivot);
      return rest.map((entry, i) => entry - times * at(row, i));
    }, members);
  }
}
