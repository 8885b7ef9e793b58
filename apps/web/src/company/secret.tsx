import { Alert, Code, Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { Copy } from '../ui/copy';

/** A link or a key that is shown only once. */
export function Secret({ title, value, color = 'teal' }: { title: string; value: string; color?: string }): ReactNode {
  return (
    <Alert color={color} title={title}>
      <Group gap="xs">
        <Code style={{ overflowWrap: 'anywhere' }}>{value}</Code>
        <Copy value={value} />
      </Group>
    </Alert>
  );
}
