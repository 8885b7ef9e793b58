import type { ReactNode } from 'react';
import { AccountScreen } from '../../account/account-screen';

export default function Page(): ReactNode {
  return <AccountScreen />;
}
