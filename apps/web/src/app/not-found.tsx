'use client';
import type { ReactNode } from 'react';
import { Entrance } from '../account/entrance';
import { NotFound } from '../ui/states';

export default function Page(): ReactNode {
  return (
    <Entrance>
      <NotFound />
    </Entrance>
  );
}
