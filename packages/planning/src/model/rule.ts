import type { Text } from '@chainplan/tables';
import type { Chain } from '../chain/chain.js';
import type { Formulation } from './formulation.js';

/** All that the product knows of one planning rule. The evaluator checks it with arithmetic of its own. */
export interface PlanningRule<Conditions = Record<string, Condition>, Lines = Record<string, CostLine>> {
  /** Adds its rows to the model, each tagged with one of its conditions, and its money to the objective. */
  rows: (formulation: Formulation) => void;
  /** What a plan must keep, under the names that rows, breaches and explanations share. */
  conditions: Conditions;
  /** Where its money stands in a profit statement. */
  lines: Lines;
}

/** Each says how it is explained. In all its words, `#` stands for an amount. */
export type Condition = { missed: Text } & (Capacity | Demand | Law);

/** More of it can be had, so it is priced, offered for expansion, and named when it is in the way. */
export interface Capacity {
  /** The series of the case that sets it, and what a planner calls it. */
  capacity: { table: keyof Chain; field: string; name: Text };
}

/** It is named when there is no plan: what it `asks`, and how it `gives` way, if a planner can make it. */
export interface Demand {
  asks: Text;
  gives?: Text;
}

/** It holds whatever the data says, so no explanation blames it. */
export interface Law {
  isLaw: true;
}

export type MoveKind = 'sell' | 'buy' | 'make' | 'ship' | 'hold' | 'handle';

export interface CostLine {
  label: Text;
  /** Only a `cost` is an operating cost. What passes `betweenMembers` cancels in the chain's profit. */
  kind: 'income' | 'cost' | 'betweenMembers';
  /** Lines stand in a statement in the order of these. */
  place: number;
  /** The kind of move under which a change in it explains a gain. */
  move: MoveKind;
}

export function rule<const Conditions extends Record<string, Condition>, const Lines extends Record<string, CostLine>>(
  record: PlanningRule<Conditions, Lines>,
): PlanningRule<Conditions, Lines> {
  return record;
}
