import { Alert, Button, Group, MultiSelect, Stack } from '@mantine/core';
import { IconAlertTriangle, IconCheck } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { useRead, useTask } from '../api/hooks';
import { type Dataset, EDIT_DATA } from '../data/datasets';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { Refused } from '../ui/states';

const UNLISTED = graphql(`
  query UnlistedItems($datasetId: ID!) {
    unlistedItems(datasetId: $datasetId)
  }
`);

const [MOST_NAMED, MOST_CHOICES] = [8, 100];

/** The history is the company's across chains, so the planner chooses which of its items belong to this one. */
export function UnlistedItems({ dataset, editable }: { dataset: Dataset; editable: boolean }): ReactNode {
  const { t } = useWords();
  const { id, revision, name } = dataset;
  const items = useRead(UNLISTED, { datasetId: id }).data?.unlistedItems ?? [];
  const [picked, pick] = useState<string[]>([]);
  const chosen = picked.filter((item) => items.includes(item));
  const add = useTask(
    (api, codes: string[]) =>
      api.send(EDIT_DATA, { id, revision, changes: [{ table: 'ITEMS', upsert: codes.map((code) => ({ id: code })) }] }),
    { inline: true },
  );
  return (
    <>
      {items.length > 0 && (
        <Alert color="orange" icon={<IconAlertTriangle />}>
          <Stack gap="xs">
            {t(
              '{count, plural, one {# item has} other {# items have}} sales but no row in the Items of “{name}”, and cannot be planned: {items}.',
              {
                count: items.length,
                name,
                items: items.slice(0, MOST_NAMED).join(', ') + (items.length > MOST_NAMED ? ', …' : ''),
              },
            )}
            {editable && (
              <Group gap="xs">
                {items.length > 1 && (
                  <MultiSelect
                    aria-label={t('Items to add')}
                    placeholder={chosen.length === 0 ? t('All items') : undefined}
                    size="xs"
                    searchable
                    limit={MOST_CHOICES}
                    data={items}
                    value={chosen}
                    onChange={pick}
                  />
                )}
                <Button
                  size="xs"
                  variant="default"
                  loading={add.isPending}
                  onClick={() => add.mutate(chosen.length > 0 ? chosen : items)}
                >
                  {t('Add to Items')}
                </Button>
              </Group>
            )}
          </Stack>
        </Alert>
      )}
      <Refused error={add.error} />
      {add.data && (
        <Alert color="teal" icon={<IconCheck />} role="status">
          {t('Added to Items. The next forecast includes them.')}
        </Alert>
      )}
    </>
  );
}
