import { LARGEST_NUMBER } from '@chainplan/tables';
import { z } from 'zod';

// Every list has one entry for each of the member's shared quantities, in the order of `sharedQuantities`.
// An answer holds only numbers, so no name or code from a company's data can travel in it.

const quantity = z.number().min(0).max(LARGEST_NUMBER);
const quantities = z.array(quantity);
const positives = z.array(z.number().positive());
/** Null is no limit. */
const ceilings = z.array(quantity.nullable());

/** A plan as it touches one member: its shared quantities, and in a shared market what the others deliver. */
const agreement = z.strictObject({ quantities, others: quantities });

export const QUESTION = z.discriminatedUnion('ask', [
  /** Plan alone: order, and confirm orders, within these limits. */
  z.strictObject({ ask: z.literal('order'), most: ceilings }),
  /** Plan for your own profit and these premiums, less a charge for straying from what partners last proposed. */
  z.strictObject({
    ask: z.literal('propose'),
    /** With `orders`, costs are left out: the aim is only to keep as much of the orders as is possible. */
    aim: z.enum(['profit', 'orders']),
    /** Whether setups and lots may be fractions, must be whole, or stay as in the plan for the quantities given. */
    setups: z.union([z.enum(['fractions', 'whole']), quantities]),
    least: quantities,
    most: quantities,
    premiums: z.array(z.number()),
    targets: quantities,
    /** Straying by `d` costs about `stiffness` × d² / 2, in straight pieces of which the first is `grain` long. */
    stiffness: positives,
    grain: positives,
    /** A further charge on each unit of straying. */
    tolls: z.array(z.number().min(0)),
  }),
  /** Plan for exactly these quantities. What would you deliver in shared markets? */
  z.strictObject({ ask: z.literal('deliver'), quantities }),
  /** Replay both plans with your own evaluator. How much more does the second earn you? */
  z.strictObject({ ask: z.literal('value'), baseline: agreement, plan: agreement }),
]);

const plans = z.strictObject({ baseline: agreement, plan: agreement });

/** In a cycle, an agent is also asked about the periods after the firm ones, because only the firm ones are settled. */
export const REQUEST = z.union([
  z.strictObject({
    question: QUESTION,
    /** The question is about the later periods, as this plan leaves them. */
    after: z.strictObject({ agreement, isBaseline: z.boolean() }).optional(),
  }),
  /** How much of the change falls in the firm periods? And how do the `later` baselines that follow each plan differ? */
  z.strictObject({ account: plans, later: plans.optional() }),
]);

const cannot = z.strictObject({ cannot: z.literal(true) });
const proposal = z.union([z.strictObject({ quantities }), cannot]);
const money = z.number().min(-1e18).max(1e18);
/** No more than this is unproven in the plan behind an answer. It is a power of ten, so that it tells little of the profit. */
const doubt = money.min(0).optional();

export const ANSWERS = {
  /**
   * `lumpy`: the company has setups, lots or fixed costs, so that rounds of prices alone will not do.
   * `promises`: the most that it can ship, for as long as it is behind with its orders.
   */
  order: z.union([z.strictObject({ quantities, lumpy: z.boolean(), promises: ceilings.optional(), doubt }), cannot]),
  propose: proposal,
  deliver: proposal,
  value: z.union([z.strictObject({ change: money, doubt }), cannot]),
} as const;

export const ACCOUNT = z.strictObject({ firmChange: money, carried: money });

/** What an agent sends of its local plan: a quantity for each lane and period, and its forecasts of shared markets. */
export const LOCAL_PLAN = z.strictObject({ shipments: quantities, forecasts: z.array(z.array(quantities)) });

export type Request = z.infer<typeof REQUEST>;
export type Account = z.infer<typeof ACCOUNT>;
export type LocalPlan = z.infer<typeof LOCAL_PLAN>;
export type Agreement = z.infer<typeof agreement>;
export type Question = z.infer<typeof QUESTION>;
export type Ask = Question['ask'];
export type QuestionTo<A extends Ask> = Extract<Question, { ask: A }>;
export type Answer<A extends Ask = Ask> = z.infer<(typeof ANSWERS)[A]>;

export const CANNOT = { cannot: true } as const;
