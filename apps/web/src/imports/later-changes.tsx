import { lookupBy } from '@chainplan/lists';
import { Alert, Radio, Stack, Text } from '@mantine/core';
import { IconGitMerge } from '@tabler/icons-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { useWords } from '../language/preferences';
import { nameOf } from '../tables/changes';
import { DataTable } from '../ui/layout';
import { differences } from './changes';
import type { Preview } from './drafts';

/** What was saved after the first preview and differs from the files. The reader has to say which holds. */
export function LaterChanges({
  preview: { changes, tables },
  keep,
  onChoose,
}: {
  preview: Preview;
  keep?: boolean;
  onChoose: (keep: boolean) => void;
}): ReactNode {
  const words = useWords();
  const { t } = words;
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => void box.current?.scrollIntoView({ block: 'nearest' }), []);
  const tablesByName = lookupBy(tables, ({ name }) => name);
  const rows = changes.flatMap(({ table: name, later }) =>
    later.map(({ before, after }) => {
      const table = tablesByName.of(name);
      const effect = !before
        ? t('Brings back the row that was removed')
        : after
          ? differences(table, before, after, words).join('; ')
          : t('Removes the row');
      return [`${table.label}: ${nameOf(table, { ...before, ...after })}`, effect];
    }),
  );
  const more = changes.reduce((sum, { laterCount }) => sum + laterCount, 0) - rows.length;
  const title = t('Someone has saved changes since your preview');
  return (
    <Alert ref={box} className="refusal" color="orange" icon={<IconGitMerge />} title={title}>
      <Stack gap="xs">
        <div className="short-list">
          <DataTable label={title} head={[t('Where'), t('What your files would do')]} rows={rows} textColumns={2} />
        </div>
        {more > 0 && <Text size="sm">{t('And {more} more.', { more })}</Text>}
        <Radio.Group aria-label={title} value={String(keep)} onChange={(value) => onChoose(value === 'true')}>
          <Stack gap={6}>
            <Radio value="true" label={t('Keep their changes, and import the rest')} />
            <Radio value="false" label={t('Replace their changes with my files')} />
          </Stack>
        </Radio.Group>
      </Stack>
    </Alert>
  );
}
