import { SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import { useWords } from '../language/preferences';
import { Heading, Section } from '../ui/layout';
import { DemoAccounts, useDemos } from './demo-accounts';
import { Entrance } from './entrance';
import { SignIn } from './sign-in';

export function Welcome(): ReactNode {
  const { t } = useWords();
  const demos = useDemos();
  const isDemo = demos.length > 0;
  return (
    <Entrance wide={isDemo}>
      <Heading
        title={t('Plan one supply chain together')}
        about={t(
          'A joint plan earns more than planning alone, and compensation leaves every company better off. No partner sees your costs.',
        )}
      />
      <SimpleGrid cols={{ base: 1, sm: isDemo ? 2 : 1, lg: demos.length + 1 }}>
        {demos.map(({ demo, title, story }) => (
          <Section key={demo} title={title} about={story}>
            <DemoAccounts demo={demo} />
          </Section>
        ))}
        <SignIn />
      </SimpleGrid>
    </Entrance>
  );
}
