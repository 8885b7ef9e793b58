import { Alert } from '@mantine/core';
import { IconAlertTriangle, IconInfoCircle } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useWords } from '../language/preferences';
import { DataTable } from '../ui/layout';

interface Finding {
  sheet?: string | null;
  cell?: string | null;
  message: string;
}

/** Every problem of a file, or every remark on it, with its sheet and cell. */
export function Findings({ problems, notes = [] }: { problems?: Finding[]; notes?: Finding[] }): ReactNode {
  const { t } = useWords();
  const findings = problems ?? notes;
  if (findings.length === 0) return null;
  const title = problems
    ? t('To settle first: {count}', { count: findings.length })
    : t('Left out, or taken in a certain way: {count}', { count: findings.length });
  return (
    <Alert
      color={problems ? 'red' : 'gray'}
      role={problems ? 'alert' : 'note'}
      title={title}
      icon={problems ? <IconAlertTriangle /> : <IconInfoCircle />}
    >
      <div className="short-list">
        <DataTable
          label={title}
          textColumns={3}
          head={[t('Sheet'), t('Cell'), t('What')]}
          rows={findings.map(({ sheet, cell, message }) => [sheet, cell, message])}
        />
      </div>
    </Alert>
  );
}
