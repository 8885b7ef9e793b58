import type { ReactNode } from 'react';
import { useLoad, useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { definitionRows } from '../definition/rows';
import { MARKETS } from '../definition/shared-markets';
import { Consensus } from './consensus';

/** Each market for which a forecast is published. */
export function SharedMarkets(): ReactNode {
  const { id } = useCycle();
  const markets = useRead(MARKETS, { id }).data?.sharedMarkets.nodes ?? [];
  const scenarios = useLoad(['scenarios', id], (api) => definitionRows(api, id, 'SCENARIOS')).data;
  if (!scenarios) return null;
  const chances = new Map(scenarios.map((row) => [row['id'] as string, row['probability'] as number]));
  return markets
    .filter(({ forecasts }) => forecasts.length > 0)
    .map((market) => <Consensus key={market.id} market={market} chances={chances} />);
}
