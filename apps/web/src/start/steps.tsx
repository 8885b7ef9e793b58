import { Badge, Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { useWords } from '../language/preferences';
import { Heading } from '../ui/layout';

/** The heading of every step. Steps count from 1. */
export function StepHeading({
  step,
  about,
  actions,
}: {
  step: number;
  about?: string;
  actions?: ReactNode;
}): ReactNode {
  const { t } = useWords();
  const names = [t('Your files'), t('What they say'), t('Check and solve')];
  return (
    <>
      <Heading title={t('From your files to a first plan')} about={about} actions={actions} />
      <Group component="ol" gap={6} m={0} p={0} aria-label={t('Steps')}>
        {names.map((name, i) => (
          <Badge
            key={name}
            component="li"
            size="lg"
            fz="xs"
            variant={i + 1 === step ? 'filled' : 'default'}
            aria-current={i + 1 === step ? 'step' : undefined}
          >
            {i + 1}. {name}
          </Badge>
        ))}
      </Group>
    </>
  );
}
