import { Group, Paper, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useCycle } from '../cycle/cycle';
import { useWords } from '../language/preferences';
import { addressOf } from '../navigation/address';
import { useSession } from '../session/session';
import { LinkButton } from '../ui/states';

/** Heads the plans of a chain's only member, with the buttons that solve and the next step. */
export function PlanningAlone({ children }: { children: ReactNode }): ReactNode {
  const { t } = useWords();
  const { id } = useCycle();
  const isPlanner = useSession().is('PLANNER');
  return (
    <Paper withBorder p="md" bg="var(--wash)" className="no-print">
      <Group justify="space-between" gap="sm">
        <Text size="sm" fw={550} flex="1 1 320px">
          {t(
            'You are planning alone. Invite a supplier or a customer to see what planning together would gain. Your data stays yours.',
          )}
        </Text>
        <Group gap="xs">
          {isPlanner && children}
          <LinkButton href={addressOf('definition', { id })}>{t('Invite a partner')}</LinkButton>
        </Group>
      </Group>
    </Paper>
  );
}
