import type { ReactNode } from 'react';
import { ReclaimScreen } from '../../account/reclaim-screen';

export default function Page(): ReactNode {
  return <ReclaimScreen />;
}
