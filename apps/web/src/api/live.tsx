import { useDocumentVisibility } from '@mantine/hooks';
import { createClient } from 'graphql-sse';
import { createContext, type ReactNode, useContext, useEffect, useEffectEvent, useRef, useState } from 'react';
import { graphql } from '../generated';
import type { HappeningsSubscription } from '../generated/graphql';
import { useApi, useRefresh } from './hooks';

const HAPPENINGS = graphql(`
  subscription Happenings($ids: [ID!]!) {
    happenings(ids: $ids) {
      ids
      unreadNotifications
    }
  }
`);
const RETRY_MS = 3000;

interface Follower {
  id: string;
  /** Without it, the screen is read again. */
  onChange?: () => void;
}

const Followers = createContext<(update: (all: Follower[]) => Follower[]) => void>(() => undefined);
const Unread = createContext(0);

/** A browser keeps only six connections to a server. So a window has one stream, and gives it up while it is hidden. */
export function LiveProvider({
  listener,
  children,
}: {
  /** Who is signed in, and for which company. Without one, there is no stream. */
  listener?: string;
  children: ReactNode;
}): ReactNode {
  const [api, refresh] = [useApi(), useRefresh()];
  const visible = useDocumentVisibility() === 'visible';
  const [followers, setFollowers] = useState<Follower[]>([]);
  const [unread, setUnread] = useState(0);
  const [endings, setEndings] = useState(0);
  const hasHeard = useRef(false);
  const watched = JSON.stringify([...new Set(followers.map(({ id }) => id))].sort());
  const receive = useEffectEvent(({ happenings: { ids, unreadNotifications } }: HappeningsSubscription) => {
    setUnread(unreadNotifications);
    const concerned = followers.filter(({ id }) => ids.includes(id));
    // The very first word of news is no news, but after a gap between two streams it may be.
    const hasNews = hasHeard.current && ids.some((id) => !concerned.some((follower) => follower.id === id));
    hasHeard.current = true;
    if (hasNews || concerned.some(({ onChange }) => !onChange)) void refresh();
    for (const { onChange } of concerned) onChange?.();
  });
  useEffect(() => {
    if (!visible || !listener) return undefined;
    const client = createClient({
      url: '/graphql',
      headers: api.headers,
      retryAttempts: Infinity,
      retry: () => new Promise((resolve) => setTimeout(resolve, RETRY_MS)),
    });
    let isLive = false;
    const stop = client.subscribe<HappeningsSubscription>(
      { query: HAPPENINGS.toString(), variables: { ids: JSON.parse(watched) as string[] } },
      {
        next({ data }) {
          isLive = !!data;
          if (data) receive(data);
          else api.checkSession();
        },
        error: () => undefined,
        // The server ends it when something that it follows is gone. The rest is followed anew.
        complete: () => isLive && setEndings((count) => count + 1),
      },
    );
    return () => ((isLive = false), stop());
  }, [watched, api, visible, listener, endings]);
  return (
    <Followers value={setFollowers}>
      <Unread value={unread}>{children}</Unread>
    </Followers>
  );
}

/** Follows a cycle, a solve or a study. At each change it calls `onChange`, or else has the screen read again. */
export function useLive(id: string | undefined, onChange?: () => void): void {
  const update = useContext(Followers);
  const isQuiet = !!onChange;
  const tell = useEffectEvent(() => onChange?.());
  useEffect(() => {
    if (!id) return undefined;
    const follower = { id, onChange: isQuiet ? () => tell() : undefined };
    update((all) => [...all, follower]);
    return () => update((all) => all.filter((each) => each !== follower));
  }, [id, isQuiet, update]);
}

export function useUnread(): number {
  return useContext(Unread);
}
