import type { ReactNode } from 'react';
import { InvitationScreen } from '../../account/invitation-screen';

export default function Page(): ReactNode {
  return <InvitationScreen />;
}
