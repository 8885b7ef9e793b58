import type { ReactNode } from 'react';
import { StartScreen } from '../../start/start-screen';

export default function Page(): ReactNode {
  return <StartScreen />;
}
