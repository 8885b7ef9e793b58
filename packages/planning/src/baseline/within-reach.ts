import { Lookup } from '@chainplan/lists';
import { isSolved, solve, type SolveOptions, sum } from '@chainplan/solver';
import { keyOf } from '@chainplan/tables';
import { formulate } from '../model/formulate.js';
import { departuresOf, owedUnder } from '../model/owed.js';
import { rangeOn, type Scope, type Setting } from '../model/scope.js';

/** Of a commitment: what a solver's noise may put out of reach again. */
const NOISE = 1e-9;

/**
 * A company alone may be unable to keep a commitment in the periods that its partner has named so far. This gives the
 * scope in which it owes only as much as it can do. Nothing if it owes nothing of the kind, or has no plan even then.
 */
export async function owingWithinReach({ chain, scope }: Setting, options: SolveOptions): Promise<Scope | undefined> {
  const debts = chain.commitments
    .filter(({ owners }) => owners.some((owner) => scope.members.has(owner)))
    .flatMap((subject) => chain.scenarios.map((scenario) => ({ subject, scenario })))
    .map((debt) => ({
      ...debt,
      owed: owedUnder(debt.subject, debt.scenario, scope),
      departures: departuresOf(debt.subject, debt.scenario),
    }))
    .filter(
      ({ owed, departures }) =>
        owed > 0 && departures.some(({ lane, when }) => rangeOn(scope, lane, when).most < Infinity),
    );
  if (debts.length === 0) return undefined;

  const reach = new Lookup<string, number>(debts.map(({ subject, scenario }) => [keyOf(subject.id, scenario.id), 0]));
  const lenient: Scope = { ...scope, mostOwed: (subject, { id }) => reach.get(keyOf(subject.id, id)) ?? Infinity };
  const { model, shipped } = formulate(chain, lenient);
  model.clearObjective();
  const parts = debts.map(({ subject, scenario, owed, departures }) => {
    const kept = model.variable({ upper: owed, scale: owed });
    const taken = sum(departures.map(({ lane, when }) => shipped(lane, when)));
    model.atMost(kept, taken, { rule: 'commitmentLeast', subject, when: { period: subject.last, scenario } });
    // A hard floor comes before one that has a price.
    model.earn(kept.times((subject.shortfallPrice === undefined ? debts.length : 1) / owed));
    return { key: keyOf(subject.id, scenario.id), kept };
  });
  const solution = await solve(model, { ...options, oneThread: true });
  if (!isSolved(solution)) return undefined;
  for (const { key, kept } of parts) reach.set(key, solution.value(kept) * (1 - NOISE));
  return lenient;
}
