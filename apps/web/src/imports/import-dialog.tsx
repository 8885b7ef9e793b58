import { Button, Group, Stack, Text } from '@mantine/core';
import { IconUpload } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { useTask } from '../api/hooks';
import { DropZone, SHEET_ENDINGS } from '../files/drop-zone';
import { ExportMenu } from '../files/export-menu';
import { useWords } from '../language/preferences';
import { mayLeave } from '../navigation/address';
import { Dialog } from '../ui/form';
import { Refused, Working } from '../ui/states';
import { upload } from './drafts';
import { PastImports } from './past-imports';
import { Review } from './review';
import type { TableSet } from './table-set';

/** The buttons that bring a set of tables in and take it out. */
export function ImportAndExport({ tables, editable }: { tables: TableSet; editable: boolean }): ReactNode {
  const { t } = useWords();
  const [open, setOpen] = useState(false);
  return (
    <>
      {editable && (
        <Button variant="default" leftSection={<IconUpload size={16} />} onClick={() => mayLeave() && setOpen(true)}>
          {t('Import')}
        </Button>
      )}
      <ExportMenu label={t('Export all')} file={tables.rows} />
      {open && <ImportDialog tables={tables} onClose={() => setOpen(false)} />}
    </>
  );
}

function ImportDialog({ tables, onClose }: { tables: TableSet; onClose: () => void }): ReactNode {
  const { t } = useWords();
  const sending = useTask((api, files: File[]) => upload(api, tables, files, t), {
    inline: true,
    afterwards: () => undefined,
  });
  const title = sending.data ? sending.variables.map(({ name }) => name).join(', ') : t('Import');
  return (
    <Dialog title={title} onClose={onClose} wide>
      {sending.data ? (
        <Review id={sending.data} onBack={sending.reset} onApplied={onClose} />
      ) : (
        <Stack>
          <Refused error={sending.error} />
          {sending.isPending ? (
            <Working>{t('Sending…')}</Working>
          ) : (
            <DropZone
              label={t('Drop a workbook or CSV files here. Nothing changes until you have seen the preview.')}
              accept={SHEET_ENDINGS}
              onFiles={sending.mutate}
            />
          )}
          <Group justify="space-between">
            <Text size="sm" c="dimmed">
              {t('Your own layout will do. Or start from a template, with help and an example row.')}
            </Text>
            <ExportMenu label={t('Template')} file={tables.template} />
          </Group>
          <PastImports owner={tables.owner} />
        </Stack>
      )}
    </Dialog>
  );
}
