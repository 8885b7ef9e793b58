import { describeLine, type Line, standingSteps } from '@chainplan/cycle';
import { tidy } from '@chainplan/planning';
import type { OrderWithSteps } from '../../core/books/orders.js';
import type { OrderLink, OrderStep, Prisma } from '../../generated/client.js';
import { type Transaction } from '../../platform/database/database.js';
import type { Reader } from '../../platform/database/reader.js';
import { readAll } from '../../platform/database/rows.js';
import { partsSeenBy } from '../../stages/orders/order-list.js';
import type { DocumentEffect } from './types.js';

/** An order between two members, as one of them knows it. Its quantities are in the chain's units. */
export interface LaneOrder extends OrderWithSteps {
  sellerId: string;
  links: OrderLink[];
  line: Line;
  /** Own units in one of the chain's. */
  factor: number;
}

export async function laneOrders(
  db: Transaction | Reader,
  companyId: string,
  where: Prisma.OrderWhereInput,
): Promise<LaneOrder[]> {
  const orders = await readAll((batch) =>
    (db as Reader).order.findMany({
      where: { ...where, kind: { in: ['PURCHASE', 'REPLENISHMENT'] }, sides: { some: { companyId } } },
      include: partsSeenBy(companyId),
      orderBy: [{ period: 'asc' }, { number: 'asc' }],
      ...batch,
    }),
  );
  return orders.map(({ sides: [side], sellerId, ...order }) => {
    if (!side || !sellerId) throw new Error('An order between members lacks one of its sides.');
    return { ...order, sellerId, line: side.line, factor: side.factor };
  });
}

/** Where the goods of a lane between two members leave and arrive, and by which mode, whichever of them the line belongs to. */
export function sitesOf({ kind, site, partnerSite, mode }: Line): { from: string; to: string; mode?: string } {
  if (site === null || partnerSite === null) throw new Error(`A line of the kind ${kind} is no lane.`);
  return kind === 'OUTBOUND' ? { from: site, to: partnerSite, mode } : { from: partnerSite, to: site, mode };
}

/** Each with the number of its despatch advice: its reference, or else one made from the order's. */
export function dispatchesOf(order: LaneOrder): (OrderStep & { advice: string })[] {
  const standing = standingSteps(order, 'DISPATCH');
  // A reversed one keeps its number, so that no number stands for two dispatches.
  return order.steps
    .filter(({ kind }) => kind === 'DISPATCH')
    .flatMap((step, i) =>
      standing.includes(step) ? { ...step, advice: step.reference ?? `${order.number}/D${i + 1}` } : [],
    );
}

/** The figures are given in the chain's units. */
export function effectOn(
  { number, line, factor }: LaneOrder,
  { before, after, ...effect }: Pick<DocumentEffect, 'kind' | 'period' | 'before' | 'after'>,
): DocumentEffect {
  return {
    ...effect,
    subject: describeLine(line),
    order: number,
    unit: line.unit,
    before: before && tidy(before * factor),
    after: tidy(after * factor),
  };
}
