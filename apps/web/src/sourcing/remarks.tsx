import { Alert, Anchor, List } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useWords } from '../language/preferences';

const FIRST_LINES = 6;

interface RemarksProps {
  title: string;
  lines: readonly string[];
  color?: string;
  children?: ReactNode;
}

/** Sentences that a decision rests on, so all can be read, however many. Without any, it shows nothing. */
export function Remarks({ title, lines, color = 'gray', children }: RemarksProps): ReactNode {
  const { t } = useWords();
  const [isOpen, setOpen] = useState(false);
  const shown = isOpen ? lines : lines.slice(0, FIRST_LINES);
  if (lines.length === 0) return null;
  return (
    <Alert color={color} title={title} role="status">
      <List size="sm">
        {shown.map((line, i) => (
          <List.Item key={i}>{line}</List.Item>
        ))}
      </List>
      {shown.length < lines.length && (
        <Anchor component="button" type="button" size="sm" onClick={() => setOpen(true)}>
          {t('And {more} more.', { more: lines.length - shown.length })}
        </Anchor>
      )}
      {children}
    </Alert>
  );
}
