import type { ReactNode } from 'react';
import { NegotiationScreen } from '../../negotiation/negotiation-screen';
import { InCycle } from '../../cycle/in-cycle';

export default function Page(): ReactNode {
  return (
    <InCycle>
      <NegotiationScreen />
    </InCycle>
  );
}
