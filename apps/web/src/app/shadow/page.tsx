import type { ReactNode } from 'react';
import { ShadowScreen } from '../../shadow/shadow-screen';
import { InCycle } from '../../cycle/in-cycle';

export default function Page(): ReactNode {
  return (
    <InCycle>
      <ShadowScreen />
    </InCycle>
  );
}
