import type { ReactNode } from 'react';
import { SourcingScreen } from '../../sourcing/sourcing-screen';
import { Frame } from '../../shell/frame';

export default function Page(): ReactNode {
  return (
    <Frame>
      <SourcingScreen />
    </Frame>
  );
}
