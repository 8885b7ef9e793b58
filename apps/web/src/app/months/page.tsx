import type { ReactNode } from 'react';
import { MonthsScreen } from '../../months/months-screen';
import { InCycle } from '../../cycle/in-cycle';

export default function Page(): ReactNode {
  return (
    <InCycle>
      <MonthsScreen />
    </InCycle>
  );
}
