import type { Some } from '@chainplan/lists';
import { Badge, Group, Paper, Stack, Text } from '@mantine/core';
import { IconCheck, IconClock } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { Role, Stage } from '../generated/graphql';
import { roleNames, stageNames } from '../language/names';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { LinkButton, Notice } from '../ui/states';
import { taskOf, useCycle } from './cycle';

export function Awaited(): ReactNode {
  const { t } = useWords();
  const { members } = useCycle();
  return (
    <Group gap={6}>
      {members.map(({ code, name, isAwaited, isSilent }) => (
        <Badge
          key={code}
          color={isSilent ? 'red' : isAwaited ? 'orange' : 'teal'}
          size="lg"
          fz="xs"
          leftSection={
            isAwaited || isSilent ? (
              <IconClock size={13} role="img" aria-label={isSilent ? t('Has not answered') : t('Awaited')} />
            ) : (
              <IconCheck size={13} role="img" aria-label={t('Done')} />
            )
          }
        >
          {name}
        </Badge>
      ))}
    </Group>
  );
}

/** Heads a stage's screen: what the stage needs, from whom, and the step that the reader can take. After the stage, it points on. */
export function StageBar({
  stage,
  roles,
  children,
}: {
  stage: Stage;
  roles: Some<Role>;
  children?: ReactNode;
}): ReactNode {
  const { t, time } = useWords();
  const cycle = useCycle();
  const mayAct = useSession().is(...roles);
  const [task, now, role] = [taskOf(cycle, t), stageNames(t)[cycle.stage], roleNames(t)[roles[0]].toLowerCase()];
  const isNow = cycle.stage === stage;
  const elsewhere =
    cycle.stage === 'CLOSED' ? t('This cycle is closed.') : t('The cycle is at the stage {now}.', { now });
  return (
    <Paper withBorder p="md" bg="var(--wash)" className="no-print">
      <Group justify="space-between" gap="sm">
        <Stack gap={8} flex="1 1 320px">
          <Text size="sm" fw={550} role="status">
            {isNow ? cycle.need : elsewhere}{' '}
            {isNow && cycle.deadline && t('The deadline is {deadline}.', { deadline: time(cycle.deadline) })}
          </Text>
          {isNow && <Awaited />}
        </Stack>
        {!isNow && cycle.stage !== 'CLOSED' && (
          <LinkButton href={task.href} variant="default">
            {task.label}
          </LinkButton>
        )}
        {isNow &&
          (mayAct ? (
            <Group gap="xs">{children}</Group>
          ) : (
            <Text size="sm" c="dimmed">
              {t('A {role} of your company takes this step.', { role })}
            </Text>
          ))}
      </Group>
    </Paper>
  );
}

/** Stands on a screen whose stage has not come yet. */
export function NotYet({ title }: { title: string }): ReactNode {
  const { t } = useWords();
  const cycle = useCycle();
  const { href, label } = taskOf(cycle, t);
  return (
    <Notice icon={<IconClock />} title={title} action={<LinkButton href={href}>{label}</LinkButton>}>
      {cycle.need}
    </Notice>
  );
}
