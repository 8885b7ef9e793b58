import { Button } from '@mantine/core';
import { type ReactNode, useRef } from 'react';
import { useApi, useNamedAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import type { DataTable } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { mayLeave } from '../navigation/address';
import { revisionOf } from '../tables/data-rows';
import type { Row } from '../tables/definitions';
import { Problems } from '../ui/states';
import { COPY_DATASET, type Dataset, EDIT_DATA } from './datasets';

/** The ways on from an alternative that a colleague has deleted while it was on the screen. */
export interface Deleted {
  first: Dataset;
  showFirst: () => void;
  show: (id: string) => void;
}

export function DeletedNote({ name, first, showFirst }: Deleted & { name: string }): ReactNode {
  const { t } = useWords();
  return (
    <Problems
      color="orange"
      title={t('Someone has deleted “{name}”', { name })}
      lines={[
        t(
          'This table and your changes are still here. Saving puts them into a new alternative, whose other tables are copied from “{first}”.',
          { first: first.name },
        ),
      ]}
    >
      <Button variant="default" size="compact-sm" mt="xs" onClick={() => mayLeave() && showFirst()}>
        {t('Show “{name}” instead', { name: first.name })}
      </Button>
    </Problems>
  );
}

/** Saves a whole table into a new copy of another alternative, and gives that one's id. A second try uses the same copy. */
export function useSaveAsNew(): (
  name: string,
  copyOf: Dataset,
  table: DataTable,
  rows: readonly Row[],
) => Promise<string> {
  const [api, chainId, copy] = [useApi(), useCycle().chain.id, useNamedAction(COPY_DATASET)];
  const made = useRef<string>(undefined);
  return async (name, copyOf, table, rows) => {
    const id = (made.current ??= (await copy.mutateAsync({ chainId, name, id: copyOf.id })).createDataset.id);
    const changes = [{ table, upsert: [...rows], replace: true }];
    await api.send(EDIT_DATA, { id, revision: await revisionOf(api, id), changes });
    return id;
  };
}
