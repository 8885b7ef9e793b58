import type { ReactNode } from 'react';
import { OrdersScreen } from '../../orders/orders-screen';
import { InCycle } from '../../cycle/in-cycle';

export default function Page(): ReactNode {
  return (
    <InCycle>
      <OrdersScreen />
    </InCycle>
  );
}
