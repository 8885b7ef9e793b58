import type { ReactNode } from 'react';
import { DefinitionScreen } from '../../definition/definition-screen';
import { InCycle } from '../../cycle/in-cycle';

export default function Page(): ReactNode {
  return (
    <InCycle>
      <DefinitionScreen />
    </InCycle>
  );
}
