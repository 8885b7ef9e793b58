import type { ReactNode } from 'react';
import { DocumentsScreen } from '../../documents/documents-screen';
import { InCycle } from '../../cycle/in-cycle';

export default function Page(): ReactNode {
  return (
    <InCycle>
      <DocumentsScreen />
    </InCycle>
  );
}
