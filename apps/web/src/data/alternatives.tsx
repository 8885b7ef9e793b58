import { Button, NativeSelect, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Rename } from '../account/rename';
import { useAction, useNamedAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { ConfirmButton, Dialog, Form } from '../ui/form';
import { COPY_DATASET, type Dataset } from './datasets';

const RENAME = graphql(`
  mutation RenameDataset($id: ID!, $name: String!) {
    renameDataset(datasetId: $id, name: $name) {
      id
    }
  }
`);
const DELETE = graphql(`
  mutation DeleteDataset($id: ID!) {
    deleteDataset(datasetId: $id)
  }
`);

export function Alternatives({
  datasets,
  chosen: { id, name },
  choose,
  onDeleted,
}: {
  datasets: Dataset[];
  chosen: Dataset;
  choose: (id: string | null) => void;
  onDeleted: () => void;
}): ReactNode {
  const { t } = useWords();
  const chainId = useCycle().chain.id;
  const mayEdit = useSession().is('PLANNER');
  const [copying, setCopying] = useState(false);
  const [renaming, setRenaming] = useState(false);
  const [copy, remove] = [useNamedAction(COPY_DATASET), useAction(DELETE)];
  const title = t('Copy as an alternative');
  return (
    <>
      {datasets.length > 1 && (
        <NativeSelect
          aria-label={t('Alternative')}
          value={id}
          data={datasets.map((each) => ({ value: each.id, label: each.name }))}
          onChange={(event) => choose(event.target.value)}
        />
      )}
      {mayEdit && (
        <Button variant="default" onClick={() => setCopying(true)}>
          {title}
        </Button>
      )}
      {mayEdit && datasets.length > 1 && (
        <Button variant="default" onClick={() => setRenaming(true)}>
          {t('Rename')}
        </Button>
      )}
      {renaming && (
        <Rename
          title={t('Rename')}
          label={t('Name')}
          name={name}
          send={(api, name) => api.send(RENAME, { id, name })}
          onClose={() => setRenaming(false)}
        />
      )}
      {mayEdit && datasets.length > 1 && (
        <ConfirmButton
          variant="default"
          label={t('Delete')}
          question={t('All tables of “{name}” are deleted.', { name })}
          onConfirm={() => remove.mutateAsync({ id }).then(onDeleted, () => undefined)}
        />
      )}
      {copying && (
        <Dialog title={title} onClose={() => setCopying(false)}>
          <Form
            submit={t('Copy')}
            state={copy}
            onSubmit={({ text }) =>
              copy.mutate(
                { chainId, id, name: text('name') },
                { onSuccess: ({ createDataset }) => (setCopying(false), choose(createDataset.id)) },
              )
            }
          >
            <TextInput
              name="name"
              label={t('Name')}
              description={t('What you want to try, such as “Second shift”.')}
              data-autofocus
              required
            />
          </Form>
        </Dialog>
      )}
    </>
  );
}
