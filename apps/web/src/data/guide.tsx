import { Alert, Button, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction, useLoad } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { useWords } from '../language/preferences';
import { type Dataset, EDIT_DATA } from './datasets';
import { missingRows } from './from-definition';

/** Offers to add what the definition already says, so that nobody types it twice. */
export function StartFromDefinition({ dataset: { id, revision } }: { dataset: Dataset }): ReactNode {
  const { t } = useWords();
  const cycle = useCycle();
  const edit = useAction(EDIT_DATA);
  const changes = useLoad(['missing rows', cycle.id, id], (api) => missingRows(api, cycle.id, id, cycle.me.code)).data;
  if (!changes?.length) return null;
  return (
    <Alert>
      <Group justify="space-between" gap="sm">
        <Text size="sm">
          {changes.every(({ table }) => table === 'ROUTES')
            ? t('The definition names routes of yours that are not in your data yet.')
            : t('The definition names items, sites or lanes of yours that are not in your data yet.')}
        </Text>
        <Button loading={edit.isPending} onClick={() => edit.mutate({ id, revision, changes })}>
          {t('Add them for me')}
        </Button>
      </Group>
    </Alert>
  );
}
