import type { Rule, Tag } from '../breach.js';
import { type Chain, during, type Subject, twinOf } from '../chain/chain.js';
import { formulate } from '../model/formulate.js';
import type { Formulation } from '../model/formulation.js';
import type { Capacity } from '../model/rule.js';
import { CONDITIONS, type Conditions, type ConditionsLike } from '../model/rulebook.js';
import type { Setting } from '../model/scope.js';
import { variantOf } from './variant.js';

export type CapacityRule = ConditionsLike<Capacity>;

export const CAPACITIES = Object.fromEntries(
  Object.entries(CONDITIONS).flatMap(([name, condition]) =>
    'capacity' in condition ? [[name, condition.capacity]] : [],
  ),
) as { [Name in CapacityRule]: Conditions[Name]['capacity'] };

export function isCapacity(rule: string): rule is CapacityRule {
  return Object.hasOwn(CAPACITIES, rule);
}

/** By period. */
export function capacityOf(rule: CapacityRule, subject: Subject): readonly number[] {
  const capacity = (subject as unknown as Record<string, readonly number[]>)[CAPACITIES[rule].field];
  if (!capacity) throw new Error(`The rule ${rule} is not about this kind of row.`);
  return capacity;
}

/** Changes a capacity in a variant. `subject` may be the original's. */
export function changeCapacity(
  variant: Chain,
  rule: CapacityRule,
  subject: Subject,
  change: (capacity: number, period: number) => number,
): void {
  const { table, field } = CAPACITIES[rule];
  const own = twinOf<Subject>(subject, variant[table]);
  Object.assign(own, { [field]: capacityOf(rule, own).map(change) });
}

/**
 * The setting's model with every capacity in one tagged row and nowhere else, so that it can be priced, bent or
 * dropped. In the ordinary model, capacities also bound variables, setups and the use of lanes.
 */
export function withCapacityRows(setting: Setting): Formulation {
  const ordinary = formulate(setting.chain, setting.scope);
  const unlimited = variantOf(setting);
  for (const rule of Object.keys(CAPACITIES).filter(isCapacity)) {
    // Where there is no overtime or shift there is no variable for it, and both models must have the same ones.
    const isExtra = rule === 'overtime' || rule === 'extraShifts';
    const lift = (capacity: number): number => (isExtra && capacity === 0 ? 0 : Infinity);
    for (const subject of unlimited.chain[CAPACITIES[rule].table]) changeCapacity(unlimited.chain, rule, subject, lift);
  }
  const formulation = formulate(unlimited.chain, unlimited.scope);
  const { model } = formulation;
  for (const { terms, lower, upper, tag } of ordinary.model.rows)
    if (isCapacity(tag.rule)) model.between(terms, lower, upper, tag);
  const { chain, shipped, bought, shifts } = ordinary;
  for (const when of chain.decisionPoints) {
    const tag = (rule: Rule, subject: Subject): Tag => ({ rule, subject, when });
    for (const lane of chain.lanes)
      model.atMost(shipped(lane, when), during(lane.capacity, when), tag('laneCapacity', lane));
    for (const purchase of chain.purchases)
      model.atMost(bought(purchase, when), during(purchase.capacity, when), tag('purchaseCapacity', purchase));
  }
  for (const subject of chain.resources)
    for (const [period, most] of subject.shifts.entries())
      if (most > 0) model.atMost(shifts(subject, period), most, { rule: 'extraShifts', subject, when: { period } });
  return formulation;
}
