import type { ReactNode } from 'react';
import { ConfirmScreen } from '../../account/confirm-screen';

export default function Page(): ReactNode {
  return <ConfirmScreen />;
}
