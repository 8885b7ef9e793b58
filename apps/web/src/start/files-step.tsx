import { Button, CloseButton, Group, Paper, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useTask } from '../api/hooks';
import { DropZone, SHEET_ENDINGS } from '../files/drop-zone';
import { Findings } from '../files/findings';
import { Questions } from '../files/questions';
import { graphql } from '../generated';
import { upload } from '../imports/drafts';
import { Mapping } from '../imports/mapping';
import { SALES_HISTORY } from '../imports/table-set';
import { useWords } from '../language/preferences';
import { Section } from '../ui/layout';
import { Refused, Working } from '../ui/states';
import type { Change, Preview } from './preview';

const ADD_FILES = graphql(`
  mutation AddStartFiles($id: ID!) {
    addStartFiles(importId: $id) {
      revision
    }
  }
`);

export function AddFiles({ label }: { label: string }): ReactNode {
  const { t } = useWords();
  const sending = useTask(
    async (api, files: File[]) => api.send(ADD_FILES, { id: await upload(api, SALES_HISTORY, files, t) }),
    { inline: true },
  );
  return (
    <>
      <Refused error={sending.error} />
      {sending.isPending ? (
        <Working>{t('Sending…')}</Working>
      ) : (
        <DropZone label={label} accept={SHEET_ENDINGS} onFiles={sending.mutate} />
      )}
    </>
  );
}

interface FilesProps {
  files: string[];
  preview: Preview;
  change: Change;
  isBusy: boolean;
  onNext: () => void;
}

/** What each file was taken for, and all that keeps one from being read. */
export function FilesStep({ files, preview, change, isBusy, onNext }: FilesProps): ReactNode {
  const { t } = useWords();
  const { lists, layouts, problems, notes } = preview;
  const next = (
    <Button disabled={problems.length > 0} loading={isBusy} onClick={onNext}>
      {t('See what they say')}
    </Button>
  );
  return (
    <>
      <Section
        title={t('What each file was taken for')}
        about={t('Open one to correct it, or its columns.')}
        actions={next}
      >
        <Questions asked={problems} answers={preview} onAnswer={(options) => change({ options })} />
        <Findings problems={problems} />
        {layouts.map((layout) => (
          <Mapping
            key={layout.layout}
            layout={layout}
            preview={{ tables: lists, codes: [] }}
            takesRepeats
            open={
              !layout.table ||
              problems.some(({ sheet, asks }) => asks === 'COLUMNS' && layout.sheets.includes(sheet ?? ''))
            }
            onChange={(mapping) => change({ options: { mappings: [mapping] } })}
          />
        ))}
        <Findings notes={notes} />
      </Section>
      <Section title={t('Your files')}>
        <Group gap={6}>
          {files.map((name) => (
            <Paper key={name} withBorder pl="xs" maw="100%">
              <Group gap={2} wrap="nowrap">
                <Text size="sm" truncate>
                  {name}
                </Text>
                <CloseButton
                  aria-label={t('Remove {name}', { name })}
                  onClick={() => change({ removeFiles: [name] })}
                />
              </Group>
            </Paper>
          ))}
        </Group>
        <AddFiles label={t('Drop more files here. A mended file replaces the one of its name.')} />
      </Section>
    </>
  );
}
