import type { ReactNode } from 'react';
import { BenefitsScreen } from '../../benefits/benefits-screen';
import { InCycle } from '../../cycle/in-cycle';

export default function Page(): ReactNode {
  return (
    <InCycle>
      <BenefitsScreen />
    </InCycle>
  );
}
