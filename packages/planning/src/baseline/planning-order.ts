import { type Chain, type Company, joinsCompanies } from '../chain/chain.js';

/** Buyers before their sellers. Companies that trade in a cycle come in listed order, and before those that supply the cycle. */
export function planningOrder({ companies, lanes }: Chain): Company[] {
  const buyers = new Map(companies.map((company) => [company, new Set<Company>()]));
  for (const lane of lanes.filter(joinsCompanies)) buyers.get(lane.seller)!.add(lane.buyer);
  const downstream = new Map(
    companies.map((company) => {
      const reached = new Set(buyers.get(company));
      for (const buyer of reached) for (const next of buyers.get(buyer)!) reached.add(next);
      return [company, reached];
    }),
  );

  const waiting = new Set(companies);
  const isReady = (company: Company): boolean =>
    [...downstream.get(company)!].every((other) => !waiting.has(other) || downstream.get(other)!.has(company));
  return companies.map(() => {
    const next = [...waiting].find(isReady)!;
    waiting.delete(next);
    return next;
  });
}
