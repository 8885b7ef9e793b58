import type { ReactNode } from 'react';
import { InCycle } from '../../cycle/in-cycle';
import { CycleScreen } from '../../overview/cycle-screen';

export default function Page(): ReactNode {
  return (
    <InCycle>
      <CycleScreen />
    </InCycle>
  );
}
