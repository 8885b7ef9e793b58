import { ActionIcon, Anchor, Indicator, Popover, ScrollArea, Stack, Text } from '@mantine/core';
import { IconBell } from '@tabler/icons-react';
import Link from 'next/link';
import { type ReactNode, useState } from 'react';
import { useAction, useRead } from '../api/hooks';
import { useUnread } from '../api/live';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { addressOf } from '../navigation/address';

const NEWS = graphql(`
  query News {
    notifications(first: 30) {
      nodes {
        id
        cycleId
        message
        screen
        createdAt
        readAt
      }
    }
  }
`);
const READ = graphql(`
  mutation ReadNews {
    readNotifications
  }
`);

/** The bell. */
export function News(): ReactNode {
  const { t, time } = useWords();
  const unread = useUnread();
  const [open, setOpen] = useState(false);
  const read = useAction(READ);
  const news = useRead(NEWS, {}, { enabled: open }).data?.notifications.nodes;
  return (
    <Popover
      opened={open}
      onChange={setOpen}
      onClose={() => unread && read.mutate({})}
      width={340}
      position="bottom-end"
      shadow="md"
      trapFocus
      returnFocus
    >
      <Indicator disabled={!unread} label={unread} size={16} offset={3}>
        <Popover.Target>
          <ActionIcon
            variant="default"
            size={32}
            aria-label={t('Notifications')}
            aria-description={unread > 0 ? t('Unread: {count}', { count: unread }) : undefined}
            onClick={() => setOpen(!open)}
          >
            <IconBell size={18} />
          </ActionIcon>
        </Popover.Target>
      </Indicator>
      <Popover.Dropdown>
        <ScrollArea.Autosize mah={400} viewportProps={{ tabIndex: 0, role: 'group', 'aria-label': t('Notifications') }}>
          <Stack gap="sm">
            {news?.length === 0 && <Text size="sm">{t('Nothing yet. What partners do shows here.')}</Text>}
            {news?.map(({ id, cycleId, screen, message, createdAt, readAt }) => (
              <div key={id}>
                <Anchor
                  component={Link}
                  href={addressOf(screen, { id: cycleId })}
                  onClick={() => setOpen(false)}
                  size="sm"
                  c="inherit"
                  fw={readAt ? 400 : 650}
                >
                  {message}
                </Anchor>
                <Text size="xs" c="dimmed">
                  {time(createdAt)}
                </Text>
              </div>
            ))}
          </Stack>
        </ScrollArea.Autosize>
      </Popover.Dropdown>
    </Popover>
  );
}
