import type { ReactNode } from 'react';
import { CycleScreen } from '../../cycle/cycle-screen';
import { InCycle } from '../../cycle/in-cycle';

export default function Page(): ReactNode {
  return (
    <InCycle>
      <CycleScreen />
    </InCycle>
  );
}
