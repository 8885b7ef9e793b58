import type { ReactNode } from 'react';
import { useLoad, useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { NotYet } from '../cycle/progress';
import { definitionRows } from '../definition/rows';
import { MARKETS } from '../definition/shared-markets';
import { useWords } from '../shell/preferences';
import { Consensus } from './consensus';
import { Publications } from './publications';

export function PartnerForecasts(): ReactNode {
  const { t } = useWords();
  const { stage } = useCycle();
  if (stage === 'DEFINITION' || stage === 'LOCAL_PLAN') {
    return (
      <NotYet
        title={t(
          'Partners publish their forecasts in the exchange',
          'Los socios publican sus pronósticos en el intercambio',
        )}
      />
    );
  }
  return (
    <>
      <SharedMarkets />
      <Publications
        side="to"
        only={['FORECASTS', 'ORDERS']}
        title={t('What partners forecast and plan to order', 'Lo que sus socios pronostican y planean pedir')}
      />
    </>
  );
}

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
