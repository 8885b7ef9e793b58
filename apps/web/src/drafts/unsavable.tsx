import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { useWords } from '../language/preferences';
import { Problems } from '../ui/states';
import type { Draft } from './use-draft';

/** For a screen that has turned read-only under unsaved edits, which must not pass for what is saved. */
export function Unsavable({ draft }: { draft: Pick<Draft<unknown>, 'unsaved' | 'discard'> }): ReactNode {
  const { t } = useWords();
  if (!draft.unsaved) return null;
  return (
    <Problems
      color="orange"
      title={t('Your changes are not saved')}
      lines={[t('This can no longer be edited. It still shows your changes: discard them to see what holds.')]}
    >
      <Button variant="default" size="compact-sm" mt="xs" onClick={draft.discard}>
        {t('Discard')}
      </Button>
    </Problems>
  );
}
