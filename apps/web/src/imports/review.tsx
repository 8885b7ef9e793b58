import { Button, Checkbox, Group, Stack } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { type ReactNode, useState } from 'react';
import { useAction, useLoad } from '../api/hooks';
import { Findings } from '../files/findings';
import { Questions } from '../files/questions';
import { graphql } from '../generated';
import type { ImportOptions, MappingInput } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { Loaded, Refused } from '../ui/states';
import { Changes } from './changes';
import { type Preview, PREVIEW } from './drafts';
import { LaterChanges } from './later-changes';
import { Mappings } from './mappings';
import { LastTime, Unlisted } from './offers';

const APPLY = graphql(`
  mutation ApplyImport($id: ID!, $stamp: String!, $options: ImportOptions) {
    applyImport(importId: $id, stamp: $stamp, options: $options) {
      added
      changed
      removed
    }
  }
`);

type Options = ImportOptions & { mappings: MappingInput[]; skipSheets: string[] };

/** What the files would do, read again after every choice. */
export function Review({
  id,
  onBack,
  onApplied,
}: {
  id: string;
  onBack: () => void;
  onApplied: () => void;
}): ReactNode {
  const { t, quantity } = useWords();
  const [options, setOptions] = useState<Options>({ mappings: [], skipSheets: [], askInDoubt: true });
  const [attempt, setAttempt] = useState(0);
  const reading = useLoad(
    ['import', id, options, attempt],
    async (api) => (await api.send(PREVIEW, { id, options })).importPreview,
    { fixed: true },
  );
  const [preview, setPreview] = useState<Preview>();
  if (reading.data && reading.data !== preview) setPreview(reading.data);
  const [decided, setDecided] = useState<string>();
  const apply = useAction(APPLY, { inline: true });
  if (!preview) return <Loaded reading={reading}>{() => null}</Loaded>;

  const { stamp, tables, layouts, problems, notes, changes } = preview;
  const choose = (more: Partial<Options>): void => (apply.reset(), setOptions({ ...options, ...more }));
  const later = changes.filter(({ laterCount }) => laterCount > 0).map(({ later, laterCount }) => [later, laterCount]);
  // A choice holds only for the changes that were listed when it was made.
  const isOpen = later.length > 0 && decided !== JSON.stringify(later);
  const decide = (keepLater: boolean): void => (setDecided(JSON.stringify(later)), choose({ keepLater }));
  const map = (mapping: MappingInput): void => choose({ mappings: [...options.mappings, mapping] });
  const send = (): void =>
    apply.mutate(
      { id, stamp, options },
      {
        onError: () => setAttempt(attempt + 1),
        onSuccess({ applyImport }) {
          const [added, changed, removed] = [applyImport.added, applyImport.changed, applyImport.removed].map((count) =>
            quantity(count),
          );
          notifications.show({
            message: t('Rows added: {added}. Changed: {changed}. Removed: {removed}. You can undo it under Import.', {
              added,
              changed,
              removed,
            }),
            closeButtonProps: { 'aria-label': t('Close') },
          });
          onApplied();
        },
      },
    );
  // While there are problems, the panels that settle them come before this.
  const rest = (
    <>
      <Checkbox
        label={t('Remove the rows that the files lack')}
        description={t('Only in the tables that the files hold. Otherwise those rows stay.')}
        checked={!!options.replace}
        onChange={({ target }) => choose({ replace: target.checked })}
      />
      <Findings notes={notes} />
    </>
  );
  return (
    <Stack aria-busy={reading.isFetching}>
      {later.length > 0 && (
        <LaterChanges preview={preview} keep={isOpen ? undefined : !!options.keepLater} onChoose={decide} />
      )}
      <Questions asked={problems} answers={options} onAnswer={choose} />
      {layouts.map((layout) => (
        <LastTime key={layout.layout} layout={layout} tables={tables} onChange={map} />
      ))}
      <Unlisted preview={preview} adds={!!options.addUnlisted} onChoose={(addUnlisted) => choose({ addUnlisted })} />
      <Findings problems={problems} />
      {problems.length === 0 && <Changes changes={changes} tables={tables} />}
      {problems.length === 0 && rest}
      <Mappings
        preview={preview}
        skipped={options.skipSheets}
        onChange={map}
        onSkip={(skipSheets) => choose({ skipSheets })}
      />
      {problems.length > 0 && rest}
      <Refused error={isOpen ? null : (apply.error ?? reading.error)} />
      <Group justify="flex-end" className="dialog-foot">
        <Button variant="default" onClick={onBack}>
          {t('Other files')}
        </Button>
        <Button
          disabled={problems.length > 0 || !!reading.error || isOpen}
          loading={apply.isPending || reading.isFetching}
          onClick={send}
        >
          {t('Apply')}
        </Button>
      </Group>
    </Stack>
  );
}
