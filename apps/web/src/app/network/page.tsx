import type { ReactNode } from 'react';
import { NetworkScreen } from '../../network/network-screen';
import { InCycle } from '../../cycle/in-cycle';

export default function Page(): ReactNode {
  return (
    <InCycle>
      <NetworkScreen />
    </InCycle>
  );
}
