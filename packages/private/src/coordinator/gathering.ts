import { groupBy } from '@chainplan/lists';
import { type DecisionPoint, during, type Lane } from '@chainplan/planning';
import { keyOf } from '@chainplan/tables';
import { type Link, type Meeting, type Quantities, quantityAt } from './meeting.js';

type OnLane = Link & { shared: { lane: Lane; when: DecisionPoint } };

/**
 * Ways to change a draft so that all that a seller ships to a buyer in one period joins their shipment before it. That
 * may save a trip or a minimum charge, which no price shows. Each gives nothing where it does not apply.
 */
export function gatherings({ links }: Meeting): ((draft: Quantities) => Quantities | undefined)[] {
  const onLanes = links.filter((link): link is OnLane => 'lane' in link.shared);
  const courseOf = ({ shared: { lane, when } }: OnLane): string =>
    keyOf(lane.seller.id, lane.buyer.id, ...when.moments.map(({ scenario }) => scenario.id));
  return [...groupBy(onLanes, courseOf).values()].flatMap((course) =>
    [...groupBy(course, ({ shared }) => shared.when.period).entries()].map(
      ([period, moving]) =>
        (draft: Quantities) =>
          gathered(draft, moving, course, period),
    ),
  );
}

function gathered(draft: Quantities, moving: OnLane[], course: OnLane[], period: number): Quantities | undefined {
  const flowOn = ({ ends }: Link): number => Math.max(...ends.map((end) => quantityAt(draft, end)));
  const earlier = course.filter((link) => link.shared.when.period < period && flowOn(link) > 0);
  const target = Math.max(...earlier.map(({ shared }) => shared.when.period));
  const loads = moving.filter((link) => flowOn(link) > 0);
  const next = [...draft];
  for (const from of loads) {
    const to = course.find(({ shared }) => shared.lane === from.shared.lane && shared.when.period === target);
    if (!to || flowOn(to) + flowOn(from) > during(to.shared.lane.capacity, to.shared.when)) return undefined;
    for (const { index } of to.ends) next[index] = flowOn(to) + flowOn(from);
    for (const { index } of from.ends) next[index] = 0;
  }
  return loads.length > 0 ? next : undefined;
}
