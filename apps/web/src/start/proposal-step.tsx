import { Button, Group, Stack } from '@mantine/core';
import type { FormEvent, ReactNode } from 'react';
import type { Action } from '../api/hooks';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { Problems, Refused } from '../ui/states';
import { ChainSettings } from './chain-settings';
import { Gaps } from './gaps';
import type { Change, Preview } from './preview';
import { ProposedRows } from './proposed-rows';

interface ProposalProps {
  preview: Preview;
  change: Change;
  save: Action<unknown, number>;
  onSearch: (words: string) => void;
  onBack: () => void;
}

/** The proposal, to answer, trim and save. */
export function ProposalStep({ preview, change, save, onSearch, onBack }: ProposalProps): ReactNode {
  const { t } = useWords();
  const maySave = useSession().is('ADMIN', 'MANAGER');
  const { revision, conflicts, warnings, gaps, salesLines } = preview;
  const send = (form: HTMLFormElement | null): void => void (form?.reportValidity() && save.mutate(revision));
  // Enter in a field keeps its answer. Only the button saves.
  const stay = (event: FormEvent): void => event.preventDefault();
  return (
    <Stack
      component="form"
      onSubmit={stay}
      onKeyDown={({ key, target }) => key === 'Enter' && target instanceof HTMLInputElement && target.blur()}
    >
      {!maySave && (
        <Problems
          color="blue"
          lines={[
            t(
              'Saving starts a chain, which also needs the role of admin or manager. An admin can give it to you. Your work here is kept.',
            ),
          ]}
        />
      )}
      {conflicts.length > 0 && <Problems title={t('Before this can be saved')} lines={conflicts} />}
      {warnings.length > 0 && <Problems color="orange" title={t('Worth a look')} lines={warnings} />}
      <ChainSettings preview={preview} change={change} />
      <Gaps gaps={gaps} change={change} />
      <ProposedRows preview={preview} change={change} onSearch={onSearch} />
      <Refused error={save.error} />
      <Group justify="flex-end" className="dialog-foot" px="md">
        <Button variant="default" onClick={onBack}>
          {t('Back to the files')}
        </Button>
        <Button
          disabled={!maySave || conflicts.length > 0}
          loading={save.isPending}
          onClick={({ currentTarget }) => send(currentTarget.form)}
        >
          {salesLines > 0 ? t('Save and forecast') : t('Save')}
        </Button>
      </Group>
    </Stack>
  );
}
