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
  );
  return (
    <Entrance wide={isDemo}>
      <Heading
        title={t('Plan one supply chain together')}
        about={t(
          'A joint plan earns more than planning alone, and compensation leaves every company better off. No partner sees your costs.',
        )}
      />
      <SimpleGrid cols={{ base: 1, sm: isDemo ? 2 : 1 }}>
        {isDemo && (
          <Section title={t('Try the cement chain')} about={story}>
            <DemoAccounts />
          </Section>
        )}
        <SignIn />
      </SimpleGrid>
    </Entrance>
  );
}
