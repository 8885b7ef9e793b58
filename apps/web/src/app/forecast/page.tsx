import type { ReactNode } from 'react';
import { ForecastScreen } from '../../forecasts/forecast-screen';
import { InCycle } from '../../cycle/in-cycle';

export default function Page(): ReactNode {
  return (
    <InCycle>
      <ForecastScreen />
    </InCycle>
  );
}
