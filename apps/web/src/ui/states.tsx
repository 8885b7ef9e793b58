import { Alert, Button, Group, List, Loader, Paper, Skeleton, Stack, Text, ThemeIcon } from '@mantine/core';
import { IconAlertTriangle, IconArrowRight, IconLock, IconSearchOff } from '@tabler/icons-react';
import Link from 'next/link';
import { type ReactNode, useEffect, useRef } from 'react';
import type { ApiError, InputProblem } from '../api/client';
import type { Reading } from '../api/hooks';
import { useWords } from '../language/preferences';
import { Sentences } from './finder';

interface NoticeProps {
  icon?: ReactNode;
  title: string;
  children?: ReactNode;
  action?: ReactNode;
}

/** Stands where there is nothing to show, and says what to do next. */
export function Notice({ icon = <IconArrowRight />, title, children, action }: NoticeProps): ReactNode {
  return (
    <Paper withBorder p="xl">
      <Stack align="center" gap="xs" ta="center" maw={560} mx="auto">
        <ThemeIcon variant="light" size={44} radius="xl">
          {icon}
        </ThemeIcon>
        <Text fw={650}>{title}</Text>
        {children && (
          <Text c="dimmed" size="sm">
            {children}
          </Text>
        )}
        {action}
      </Stack>
    </Paper>
  );
}

export function LinkButton({
  href,
  children,
  variant,
}: {
  href: string;
  children: ReactNode;
  variant?: string;
}): ReactNode {
  return (
    <Button component={Link} href={href} variant={variant} rightSection={<IconArrowRight size={16} />}>
      {children}
    </Button>
  );
}

/** Shows a reading's result, or that it is loading, has failed or is not allowed. What was read once stays if reading again fails. */
export function Loaded<Result>({
  reading,
  children,
  onData,
  keepsDeleted,
}: {
  reading: Reading<Result>;
  children: (data: Result) => ReactNode;
  onData?: (data: Result) => unknown;
  /** What was read stays even if it is then deleted, as unsaved edits need. */
  keepsDeleted?: boolean;
}): ReactNode {
  const { t } = useWords();
  const { data, error, refetch } = reading;
  useEffect(() => void (data !== undefined && onData?.(data)));
  if (error?.code === 'FORBIDDEN') {
    return (
      <Notice icon={<IconLock />} title={t('Your role does not open this')}>
        {error.message} {t('An admin of your company can give it to you.')}
      </Notice>
    );
  }
  if (error?.code === 'NOT_FOUND' && !(keepsDeleted && data !== undefined)) return <NotFound />;
  if (data !== undefined) return children(data);
  if (error) {
    const again = (
      <Button variant="default" onClick={() => (error.code === 'UNAUTHENTICATED' ? location.reload() : refetch())}>
        {t('Try again')}
      </Button>
    );
    return (
      <Notice icon={<IconAlertTriangle />} title={t('This could not be loaded')} action={again}>
        {error.message}
      </Notice>
    );
  }
  return (
    <Stack role="status" aria-busy aria-label={t('Loading')} gap="sm">
      <Skeleton h={28} w="35%" />
      <Skeleton h={140} />
    </Stack>
  );
}

/** Stands where something is under way. */
export function Working({ children }: { children: ReactNode }): ReactNode {
  return (
    <Group justify="center" p="xl" role="status" aria-busy>
      <Loader size="sm" />
      <Text size="sm">{children}</Text>
    </Group>
  );
}

export function NotFound(): ReactNode {
  const { t } = useWords();
  return (
    <Notice
      icon={<IconSearchOff />}
      title={t('There is nothing here')}
      action={<LinkButton href="/">{t('Home')}</LinkButton>}
    >
      {t('This does not exist, or it belongs to a company that you are not working for.')}
    </Notice>
  );
}

const MOST_LINES = 8;

export function Problems({
  title,
  lines,
  color = 'red',
  most = MOST_LINES,
  children,
}: {
  title?: string;
  lines: string[];
  color?: string;
  /** The lines after these are folded away. */
  most?: number;
  children?: ReactNode;
}): ReactNode {
  const { t } = useWords();
  const more = lines.length - most;
  if (lines.length === 0 && !title) return null;
  return (
    <Alert color={color} title={title} icon={<IconAlertTriangle />}>
      <List size="sm" listStyleType={lines.length > 1 ? 'disc' : 'none'} p={lines.length > 1 ? undefined : 0}>
        {lines.slice(0, most).map((line, i) => (
          <List.Item key={i}>{line}</List.Item>
        ))}
      </List>
      {more > 0 && (
        <details>
          <summary>{t('And {more} more.', { more })}</summary>
          <Sentences label={title ?? t('Problems')} lines={lines.slice(most)} />
        </details>
      )}
      {children}
    </Alert>
  );
}

type PlaceOf = (path: InputProblem['path']) => string | undefined;

export function linesOf({ problems, message }: ApiError, placeOf?: PlaceOf): string[] {
  if (problems.length === 0) return [message];
  return problems.map(({ path, message }) => {
    const place = placeOf?.(path);
    return place && !message.startsWith(place) ? `${place}: ${message}` : message;
  });
}

/** A refusal, which brings itself into view. `placeOf` names the field or row that a problem's path leads to. */
export function Refused({ error, placeOf }: { error: ApiError | null; placeOf?: PlaceOf }): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => void box.current?.scrollIntoView({ block: 'nearest' }), [error]);
  return (
    error && (
      <div ref={box} className="refusal">
        <Problems lines={[...new Set(linesOf(error, placeOf))]} />
      </div>
    )
  );
}
