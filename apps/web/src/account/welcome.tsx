import { SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { Heading, Section } from '../ui/layout';
import { DemoAccounts } from './demo-accounts';
import { Entrance } from './entrance';
import { SignIn } from './sign-in';

export function Welcome(): ReactNode {
  const { t } = useWords();
  const isDemo = useSession().server.demoAccounts.length > 0;
  const story = t(
    'Eight companies make and sell cement. They have settled two months, and a joint plan for the next six waits for your answer. Choose who you are: you will see only that company’s figures.',
    'Ocho empresas fabrican y venden cemento. Ya liquidaron dos meses, y un plan conjunto para los próximos seis espera su respuesta. Elija quién es usted: solo verá las cifras de esa empresa.',
  );
  return (
    <Entrance wide={isDemo}>
      <Heading
        title={t('Plan one supply chain together', 'Planeen juntos una cadena de suministro')}
        about={t(
          'A joint plan earns more than planning alone, and compensation leaves every company better off. No partner sees your costs.',
          'Un plan conjunto gana más que planear a solas, y la compensación deja mejor a cada empresa. Ningún socio ve sus costos.',
        )}
      />
      <SimpleGrid cols={{ base: 1, sm: isDemo ? 2 : 1 }}>
        {isDemo && (
          <Section title={t('Try the cement chain', 'Pruebe la cadena del cemento')} about={story}>
            <DemoAccounts />
          </Section>
        )}
        <SignIn />
      </SimpleGrid>
    </Entrance>
  );
}
