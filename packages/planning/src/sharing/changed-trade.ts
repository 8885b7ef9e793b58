import { groupBy } from '@chainplan/lists';
import { joinsCompanies, type Lane } from '../chain/chain.js';
import type { Replay } from '../evaluator/replay.js';
import { sumOf } from '../numbers.js';

/**
 * How much the joint plan changes on the lanes between two companies. A change counts as a part of all that is traded
 * of its item, so that neither units nor prices matter.
 */
export function changedTrade(baseline: Replay, joint: Replay): (one: number, other: number) => number {
  const { lanes, decisionPoints } = baseline.chain;
  const over = (lane: Lane, amount: (alone: number, together: number) => number): number =>
    sumOf(
      decisionPoints,
      (when) => when.probability * amount(baseline.decisions.shipped(lane, when), joint.decisions.shipped(lane, when)),
    );
  const changes = [...groupBy(lanes.filter(joinsCompanies), ({ item }) => item).values()].flatMap((ofItem) => {
    const traded = sumOf(ofItem, (lane) => over(lane, (alone, together) => alone + together));
    return traded > 0
      ? ofItem.map((lane) => ({ lane, part: over(lane, (alone, together) => Math.abs(together - alone)) / traded }))
      : [];
  });
  const byEnds = groupBy(changes, ({ lane }) => `${lane.seller.index} ${lane.buyer.index}`);
  const sold = (seller: number, buyer: number): number =>
    sumOf(byEnds.get(`${seller} ${buyer}`) ?? [], ({ part }) => part);
  return (one, other) => sold(one, other) + sold(other, one);
}
