import { at, zip } from '@chainplan/lists';
import { type Expression, type LinearModel, sum } from '@chainplan/solver';
import { CaseError } from '@chainplan/tables';
import type { Rule, Tag } from '../breach.js';
import { during, joinsCompanies, type Subject, twinOf } from '../chain/chain.js';
import type { Formulation } from '../model/formulation.js';
import { ANY, type Setting } from '../model/scope.js';
import { capacityOf, isCapacity, withCapacityRows } from './capacities.js';
import { isTermRule, type TermRule } from './terms.js';

/** A row that an explanation can name has a `term`, and a limit on one side only. */
export interface Stated extends Tag {
  term?: TermRule;
  figure?: number;
}

export type Nameable = Stated & { term: TermRule };

export function isNameable(tag: Stated): tag is Nameable {
  return tag.term !== undefined;
}

interface StatedModel {
  model: LinearModel<Stated>;
  formulation: Formulation;
}

/** Nothing for a case so large that, without its capacities, a setup has no workable bound. */
export function statedModel({ chain, scope }: Setting): StatedModel | undefined {
  const rangeOf = scope.shipped ?? (() => ANY);
  let formulation;
  try {
    const shipped: typeof rangeOf = (lane, when) => ({ least: rangeOf(lane, when).least, most: Infinity });
    formulation = withCapacityRows({ chain, scope: { ...scope, shipped } });
  } catch (error) {
    if (error instanceof CaseError) return undefined;
    throw error;
  }

  const model: LinearModel<Stated> = formulation.model.withSameVariables();
  for (const { terms, lower, upper, tag } of formulation.model.rows) {
    const state = (least: number, most: number, term: TermRule, figure: number): void =>
      model.between(terms, least, most, { ...tag, term, figure });
    const { rule } = tag;
    if (rule === 'agreedLimit') {
      if (lower > 0) state(lower, Infinity, 'agreedLeast', lower);
      if (upper < Infinity) state(-Infinity, upper, 'agreedMost', upper);
    } else if (rule === 'demandInFull') {
      state(lower, Infinity, rule, -terms.constant);
      model.between(terms, -Infinity, upper, tag);
    } else if (isTermRule(rule)) state(lower, upper, rule, figureOf(tag) ?? -terms.constant);
    else model.between(terms, lower, upper, tag);
  }
  for (const copy of formulation.chain.lanes) {
    const lane = twinOf(copy, chain.lanes);
    const [sells, buys] = [scope.members.has(lane.seller), scope.members.has(lane.buyer)];
    const term = !scope.alone || (sells && buys) ? 'agreedMost' : sells ? 'orders' : 'supply';
    for (const when of chain.decisionPoints) {
      const { most } = rangeOf(lane, when);
      const tag: Stated = { rule: 'agreedLimit', subject: lane, when, term, figure: most };
      model.atMost(formulation.shipped(copy, when), most, tag);
    }
  }
  return { model, formulation };
}

const FIGURES: Partial<Record<Rule, 'lotSize' | 'minimum' | 'maxAge' | 'least' | 'most'>> = {
  commitmentLeast: 'least',
  commitmentMost: 'most',
  lotSize: 'lotSize',
  batchLot: 'lotSize',
  orderLot: 'lotSize',
  laneMinimum: 'minimum',
  batchMinimum: 'minimum',
  orderMinimum: 'minimum',
  shelfLife: 'maxAge',
};

/** Where the row's constant is not the rule's own figure. */
function figureOf({ rule, subject, when }: Tag): number | undefined {
  if (isCapacity(rule)) return during(capacityOf(rule, subject), when);
  const field = FIGURES[rule];
  return field && (subject as Partial<Record<typeof field, number>>)[field];
}

/**
 * The model as one company may hear of it. Partners' rows have no terms. Instead, each shipment to or from the
 * company has one for each way in which the partner's end of it might differ from the company's own. So has each
 * load that it sends on a carrier's route.
 */
export function seenBy(company: string, { model, formulation }: StatedModel): LinearModel<Stated> {
  const { chain, shipped } = formulation;
  const seen: LinearModel<Stated> = model.withSameVariables();
  const isOwn = ({ owners }: Subject): boolean => owners.some(({ id }) => id === company);
  const differences = new Map<number, Expression>();
  for (const lane of chain.lanes.filter((lane) => joinsCompanies(lane) && isOwn(lane))) {
    for (const when of chain.decisionPoints) {
      const quantity = shipped(lane, when);
      if (quantity.isConstant) continue;
      const difference = seen.variable({ lower: -Infinity });
      const tag: Tag = { rule: 'stockBalance', subject: lane, when };
      seen.atLeast(quantity.plus(difference), 0, tag);
      seen.atLeast(difference, 0, { ...tag, term: lane.buyer.id === company ? 'supply' : 'orders' });
      seen.atMost(difference, 0, { ...tag, term: 'partnerNeeds' });
      differences.set(at(quantity.columns, 0), difference);
    }
  }
  const onRoutes = new Map(differences);
  const carried = chain.legs.filter((leg) => !isOwn(leg)).flatMap(({ lanes }) => lanes);
  for (const lane of carried.filter(({ seller }) => seller.id === company)) {
    for (const when of chain.decisionPoints) {
      const quantity = shipped(lane, when);
      if (quantity.isConstant) continue;
      const leftBehind = seen.variable();
      const tag: Tag = { rule: 'vehicleRoom', subject: lane, when };
      seen.atLeast(quantity.minus(leftBehind), 0, tag);
      seen.atMost(leftBehind, 0, { ...tag, term: 'carrierRoom' });
      onRoutes.set(at(quantity.columns, 0), leftBehind.times(-1));
    }
  }
  for (const { terms, lower, upper, tag } of model.rows) {
    if (isOwn(tag.subject)) {
      seen.between(terms, lower, upper, tag);
      continue;
    }
    const moved = zip(terms.columns, terms.coefficients).map(
      ([column, times]) => ('route' in tag.subject.ids ? onRoutes : differences).get(column)?.times(times) ?? 0,
    );
    seen.between(terms.plus(sum(moved)), lower, upper, { ...tag, term: undefined });
  }
  return seen;
}
