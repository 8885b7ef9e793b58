import { buildChain } from '../chain/build-chain.js';
import type { Operation, Purchase } from '../chain/chain.js';
import type { Setting } from '../model/scope.js';

/** The same setting on a chain of its own, whose figures may be changed. A plan fits both, since it goes by index. */
export function variantOf({ chain, scope }: Setting): Setting {
  const copy = buildChain(chain.source);
  const { members, shipped, supplied } = scope;
  const original = (source: Operation | Purchase): Operation | Purchase =>
    ('output' in source ? chain.operations : chain.purchases)[source.index]!;
  return {
    chain: copy,
    scope: {
      ...scope,
      members: new Set([...members].map(({ index }) => copy.companies[index]!)),
      shipped: shipped && ((lane, when) => shipped(chain.lanes[lane.index]!, chain.decisionPoints[when.index]!)),
      supplied: supplied && ((source, when) => supplied(original(source), chain.decisionPoints[when.index]!)),
    },
  };
}
