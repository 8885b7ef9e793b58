import type { ReactNode } from 'react';
import { DataScreen } from '../../data/data-screen';
import { InCycle } from '../../cycle/in-cycle';

export default function Page(): ReactNode {
  return (
    <InCycle>
      <DataScreen />
    </InCycle>
  );
}
