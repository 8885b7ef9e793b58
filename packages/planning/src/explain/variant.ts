import { buildChain } from '../chain/build-chain.js';
import { type Operation, type Purchase, twinOf } from '../chain/chain.js';
import { loadsOf } from '../chain/transport.js';
import type { Setting } from '../model/scope.js';

/** The same setting on a chain of its own, whose figures may be changed. A plan fits both, since it goes by index. */
export function variantOf({ chain, scope }: Setting): Setting {
  const copy = buildChain(chain.source);
  const { members, shipped, supplied, trips, carried, mostOwed } = scope;
  const loads = loadsOf(chain);
  const original = (source: Operation | Purchase): Operation | Purchase =>
    'output' in source ? twinOf(source, chain.operations) : twinOf(source, chain.purchases);
  return {
    chain: copy,
    scope: {
      ...scope,
      members: new Set([...members].map((member) => twinOf(member, copy.companies))),
      shipped: shipped && ((lane, when) => shipped(twinOf(lane, chain.lanes), twinOf(when, chain.decisionPoints))),
      supplied: supplied && ((source, when) => supplied(original(source), twinOf(when, chain.decisionPoints))),
      trips: trips && ((route, when) => trips(twinOf(route, chain.routes), twinOf(when, chain.decisionPoints))),
      carried: carried && ((load, when) => carried(twinOf(load, loads), twinOf(when, chain.decisionPoints))),
      mostOwed:
        mostOwed && ((owed, scenario) => mostOwed(twinOf(owed, chain.commitments), twinOf(scenario, chain.scenarios))),
    },
  };
}
