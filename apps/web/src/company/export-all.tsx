import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { useTask } from '../api/hooks';
import { saveFile } from '../files/transfer';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';

const EXPORT = graphql(`
  query ExportCompany {
    exportCompany {
      name
      mediaType
      base64
    }
  }
`);

export function ExportAll(): ReactNode {
  const { t } = useWords();
  const download = useTask<void, void>(async (api) => saveFile((await api.send(EXPORT, {})).exportCompany));
  return (
    <Button variant="default" loading={download.isPending} onClick={() => download.mutate()}>
      {t('Export all our data')}
    </Button>
  );
}
