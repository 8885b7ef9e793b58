import { Alert, Button, Code, CopyButton, Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { useWords } from '../language/preferences';

/** A link or a key that is shown only once. */
export function Secret({ title, value, color = 'teal' }: { title: string; value: string; color?: string }): ReactNode {
  const { t } = useWords();
  return (
    <Alert color={color} title={title}>
      <Group gap="xs">
        <Code style={{ overflowWrap: 'anywhere' }}>{value}</Code>
        <CopyButton value={value}>
          {({ copied, copy }) => (
            <Button size="compact-sm" variant="default" onClick={copy}>
              {copied ? t('Copied') : t('Copy')}
            </Button>
          )}
        </CopyButton>
      </Group>
    </Alert>
  );
}
