import type { ReactNode } from 'react';
import { HomeScreen } from '../home/home-screen';
import { Frame } from '../shell/frame';

export default function Page(): ReactNode {
  return (
    <Frame>
      <HomeScreen />
    </Frame>
  );
}
