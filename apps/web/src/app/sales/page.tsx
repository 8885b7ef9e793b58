import type { ReactNode } from 'react';
import { SalesScreen } from '../../sales/sales-screen';
import { Frame } from '../../shell/frame';

export default function Page(): ReactNode {
  return (
    <Frame>
      <SalesScreen />
    </Frame>
  );
}
