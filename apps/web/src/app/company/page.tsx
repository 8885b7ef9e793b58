import type { ReactNode } from 'react';
import { CompanyScreen } from '../../company/company-screen';
import { Frame } from '../../shell/frame';

export default function Page(): ReactNode {
  return (
    <Frame>
      <CompanyScreen />
    </Frame>
  );
}
