import type { ReactNode } from 'react';
import { ExchangeScreen } from '../../exchange/exchange-screen';
import { InCycle } from '../../cycle/in-cycle';

export default function Page(): ReactNode {
  return (
    <InCycle>
      <ExchangeScreen />
    </InCycle>
  );
}
