import { Button, Paper, Stack, Text } from '@mantine/core';
import { IconFileUpload } from '@tabler/icons-react';
import { type ReactNode, useRef, useState } from 'react';
import { useWords } from '../language/preferences';

interface DropZoneProps {
  label: string;
  /** File endings for the chooser. A dropped file of any kind is passed on, so that the server can say what is wrong with it. */
  accept: string;
  onFiles: (files: File[]) => void;
}

/** Those of old and of OpenDocument workbooks are among them, so that the server can say how to save these. */
export const SHEET_ENDINGS = '.xlsx,.xlsm,.xls,.ods,.csv,.tsv,.txt,.zip';

export function DropZone({ label, accept, onFiles }: DropZoneProps): ReactNode {
  const { t } = useWords();
  const input = useRef<HTMLInputElement>(null);
  const [over, setOver] = useState(false);
  const take = (files: FileList | null): void => void (files?.length && onFiles([...files]));
  return (
    <Paper
      withBorder
      p="lg"
      bg={over ? 'var(--mantine-primary-color-light)' : undefined}
      style={{ borderStyle: 'dashed' }}
      onDragOver={(event) => (event.preventDefault(), setOver(true))}
      onDragLeave={() => setOver(false)}
      onDrop={(event) => (event.preventDefault(), setOver(false), take(event.dataTransfer.files))}
    >
      <Stack align="center" gap="xs" ta="center">
        <IconFileUpload size={30} stroke={1.4} aria-hidden />
        <Text size="sm">{label}</Text>
        <Button variant="default" onClick={() => input.current?.click()}>
          {t('Choose files')}
        </Button>
        <input
          ref={input}
          type="file"
          hidden
          multiple
          accept={accept}
          aria-label={label}
          onChange={({ target }) => (take(target.files), (target.value = ''))}
        />
      </Stack>
    </Paper>
  );
}
