import type { ReactNode } from 'react';
import { ResetScreen } from '../../account/reset-screen';

export default function Page(): ReactNode {
  return <ResetScreen />;
}
