import { Button, Group } from '@mantine/core';
import type { ReactNode } from 'react';

interface Tab {
  value: string;
  label: string;
  /** A count, or a sign that something is to do. */
  mark?: ReactNode;
}

/** A row of choices that wraps on a narrow screen. */
export function Tabs({
  label,
  tabs,
  value,
  onChange,
  children,
}: {
  label: string;
  tabs: Tab[];
  value: string;
  onChange: (value: string) => void;
  children?: ReactNode;
}): ReactNode {
  return (
    <Group gap={6} role="group" aria-label={label} className="no-print">
      {tabs.map((tab) => (
        <Button
          key={tab.value}
          size="compact-md"
          fz="sm"
          fw={550}
          variant={tab.value === value ? 'filled' : 'default'}
          aria-pressed={tab.value === value}
          rightSection={tab.mark}
          onClick={() => onChange(tab.value)}
        >
          {tab.label}
        </Button>
      ))}
      {children}
    </Group>
  );
}
