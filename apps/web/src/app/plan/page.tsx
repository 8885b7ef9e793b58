import type { ReactNode } from 'react';
import { PlanScreen } from '../../plan/plan-screen';
import { InCycle } from '../../cycle/in-cycle';

export default function Page(): ReactNode {
  return (
    <InCycle>
      <PlanScreen />
    </InCycle>
  );
}
