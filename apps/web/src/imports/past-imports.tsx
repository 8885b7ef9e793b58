import { Button, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction, useRead } from '../api/hooks';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { DataTable } from '../ui/layout';
import { Refused } from '../ui/states';
import type { TableSet } from './table-set';

const IMPORTS = graphql(`
  query Imports($datasetId: ID, $cycleId: ID) {
    imports(datasetId: $datasetId, cycleId: $cycleId) {
      nodes {
        id
        files
        appliedAt
        undoneAt
        added
        changed
        removed
      }
    }
  }
`);
const UNDO = graphql(`
  mutation UndoImport($id: ID!) {
    undoImport(importId: $id) {
      id
    }
  }
`);

export function PastImports({ owner }: Pick<TableSet, 'owner'>): ReactNode {
  const { t, time, quantity } = useWords();
  const imports = useRead(IMPORTS, owner).data?.imports.nodes ?? [];
  const undo = useAction(UNDO, { inline: true });
  const title = t('Earlier imports');
  if (imports.length === 0) return null;
  return (
    <>
      <Title order={3}>{title}</Title>
      <Refused error={undo.error} />
      <DataTable
        label={title}
        textColumns={2}
        head={[t('Files'), t('When'), t('Added'), t('Changed'), t('Removed'), '']}
        rows={imports.map(({ id, files, appliedAt, undoneAt, added, changed, removed }) => [
          files.join(', '),
          appliedAt && time(appliedAt),
          ...[added, changed, removed].map((count) => quantity(count)),
          undoneAt ? (
            t('Undone')
          ) : (
            <Button
              key={id}
              variant="default"
              size="compact-sm"
              loading={undo.isPending && undo.variables.id === id}
              onClick={() => undo.mutate({ id })}
            >
              {t('Undo the import')}
            </Button>
          ),
        ])}
      />
    </>
  );
}
