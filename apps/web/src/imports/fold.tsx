import { Paper, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';

/** A part of the preview that opens under its one-line summary. */
export function Fold({
  summary,
  open,
  children,
}: {
  summary: ReactNode;
  open?: boolean;
  children: ReactNode;
}): ReactNode {
  return (
    <Paper component="details" withBorder p="sm" open={open}>
      <Text component="summary" size="sm" style={{ cursor: 'pointer' }}>
        {summary}
      </Text>
      <Stack gap="sm" mt="sm">
        {children}
      </Stack>
    </Paper>
  );
}
