import type { ReactNode } from 'react';
import { useCycle } from '../cycle/cycle';
import { NotYet } from '../cycle/progress';
import { Publications } from '../exchange/publications';
import { SharedMarkets } from '../exchange/shared-markets';
import { useWords } from '../language/preferences';
import { LaneForecasts } from './lane-forecasts';

export function PartnerForecasts(): ReactNode {
  const { t } = useWords();
  const { stage } = useCycle();
  if (stage === 'DEFINITION' || stage === 'LOCAL_PLAN') {
    return <NotYet title={t('Partners publish their forecasts in the exchange')} />;
  }
  return (
    <>
      <LaneForecasts />
      <SharedMarkets />
      <Publications side="to" only="FORECASTS" title={t('Forecasts that partners show you')} />
    </>
  );
}
