import { Button, type ButtonProps, Group, List, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useWords } from '../language/preferences';
import { Dialog } from './form';

type Version = string | number | null | undefined;

export interface AsRead<Subject> {
  /** What the screen showed first, or what was last accepted. */
  read: Subject;
  changed: boolean;
  accept: (subject: Subject) => void;
}

/** Remembers what a person has read, while the live screen moves on. */
export function useAsRead<Subject>(latest: Subject, versionOf: (subject: Subject) => Version): AsRead<Subject> {
  const [{ read, shown }, setSeen] = useState({ read: latest, shown: latest });
  const changed = versionOf(read) !== versionOf(latest);
  // A change that is taken back is a change too, for someone who has read what stood in between.
  if (versionOf(shown) !== versionOf(latest)) setSeen({ read: !changed && shown ? shown : read, shown: latest });
  return { read, changed, accept: (subject) => setSeen((seen) => ({ ...seen, read: subject })) };
}

interface SignProps<Subject> extends ButtonProps {
  label: string;
  latest: Subject;
  versionOf: (subject: Subject) => Version;
  /** One line for each difference, from what to what. With none, there is nothing to stop for. */
  changes: (read: Subject, latest: Subject) => ReactNode[];
  /** Gets what the person has seen. The server must refuse it if that is no longer the latest. */
  onSign: (seen: Subject) => void;
  /** Asked before signing, even if nothing has changed. */
  question?: (seen: Subject) => ReactNode;
  /** From a parent that outlives the button, or that marks the changes itself. */
  asRead?: AsRead<Subject>;
}

/** Signs only what was read. If that has changed since, it stops and shows how. */
export function SignButton<Subject>({
  label,
  latest,
  versionOf,
  changes,
  onSign,
  question,
  asRead,
  ...props
}: SignProps<Subject>): ReactNode {
  const { t } = useWords();
  const own = useAsRead(latest, versionOf);
  const { read, accept } = asRead ?? own;
  const [stop, setStop] = useState<{ shown: Subject; lines: ReactNode[] }>();
  const since = (seen: Subject): ReactNode[] => (versionOf(seen) === versionOf(latest) ? [] : changes(seen, latest));
  const close = (): void => {
    if (stop) accept(stop.shown);
    setStop(undefined);
  };
  const press = (): void => {
    const lines = since(stop ? stop.shown : read);
    if (lines.length > 0 || (question && !stop)) return setStop({ shown: latest, lines });
    accept(latest);
    setStop(undefined);
    onSign(latest);
  };
  const changed = !!stop?.lines.length;
  return (
    <>
      <Button {...props} onClick={press}>
        {label}
      </Button>
      {stop && (
        <Dialog title={changed ? t('This changed while you were reading') : label} onClose={close}>
          <Stack gap="sm" role="alert">
            {changed && (
              <List size="sm" spacing={4}>
                {stop.lines.map((line, i) => (
                  <List.Item key={i}>{line}</List.Item>
                ))}
              </List>
            )}
            {question && <Text size="sm">{question(stop.shown)}</Text>}
          </Stack>
          <Group justify="flex-end" mt="md">
            <Button variant="default" onClick={close} data-autofocus>
              {changed ? t('Read it again') : t('Not now')}
            </Button>
            {/* The second half of a double click has read nothing. */}
            <Button onClick={({ detail }) => detail < 2 && press()}>
              {changed ? t('Go on with these changes') : t('Yes, go on')}
            </Button>
          </Group>
        </Dialog>
      )}
    </>
  );
}
