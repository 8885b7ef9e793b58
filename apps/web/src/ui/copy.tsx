import { Button, CopyButton } from '@mantine/core';
import type { ReactNode } from 'react';
import { useWords } from '../language/preferences';

export function Copy({ value }: { value: string }): ReactNode {
  const { t } = useWords();
  return (
    <CopyButton value={value}>
      {({ copied, copy }) => (
        <Button size="compact-sm" variant="default" onClick={copy}>
          {copied ? t('Copied') : t('Copy')}
        </Button>
      )}
    </CopyButton>
  );
}
