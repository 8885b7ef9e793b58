import { Lookup } from '@chainplan/lists';
import { type Chain, type Company, joinsCompanies } from '../chain/chain.js';

/** Buyers before their sellers. Companies that trade in a cycle come in listed order, and before those that supply the cycle. */
export function planningOrder({ companies, lanes }: Chain): Company[] {
  const buyers = new Lookup(companies.map((company) => [company, new Set<Company>()]));
  for (const lane of lanes.filter(joinsCompanies)) buyers.of(lane.seller).add(lane.buyer);
  const downstream = new Lookup(
    companies.map((company) => {
      const reached = new Set(buyers.of(company));
      for (const buyer of reached) for (const next of buyers.of(buyer)) reached.add(next);
      return [company, reached];
    }),
  );

  const waiting = new Set(companies);
  const isReady = (company: Company): boolean =>
    [...downstream.of(company)].every((other) => !waiting.has(other) || downstream.of(other).has(company));
  return companies.map(() => {
    const next = [...waiting].find(isReady);
    if (!next) throw new Error('No company is ready to plan, though the last in line always is.');
    waiting.delete(next);
    return next;
  });
}
