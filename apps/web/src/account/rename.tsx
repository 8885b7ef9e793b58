import { Text, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Api } from '../api/client';
import { useTask } from '../api/hooks';
import { useWords } from '../language/preferences';
import { Dialog, Form } from '../ui/form';

interface RenameProps {
  title: string;
  label: string;
  name: string;
  note?: string;
  send: (api: Api, name: string) => Promise<unknown>;
  onClose: () => void;
}

export function Rename({ title, label, name, note, send, onClose }: RenameProps): ReactNode {
  const { t } = useWords();
  const rename = useTask(send, { inline: true });
  return (
    <Dialog title={title} onClose={onClose}>
      <Form
        submit={t('Save')}
        state={rename}
        onSubmit={({ text }) => rename.mutate(text('name'), { onSuccess: onClose })}
      >
        <TextInput name="name" label={label} defaultValue={name} data-autofocus required />
        {note && <Text size="sm">{note}</Text>}
      </Form>
    </Dialog>
  );
}
