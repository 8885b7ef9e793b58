import { notifications } from '@mantine/notifications';
import { type QueryClient, useQueryClient } from '@tanstack/react-query';
import { createContext, type ReactNode, useEffect, useLayoutEffect, useState } from 'react';
import { isOfSession, SESSION_KEY } from '../api/client';
import { type Action, useAction, useApi, useLoad } from '../api/hooks';
import { graphql } from '../generated';
import type { Role, SessionQuery, SignInDemand } from '../generated/graphql';
import { usePreferences } from '../language/preferences';
import { Loaded } from '../ui/states';
import { useProvided } from '../ui/use-provided';

const SESSION = graphql(`
  query Session {
    awaitsCode
    me {
      id
      name
      email
      memberships {
        roles
        unmetDemand
        company {
          id
          name
        }
      }
    }
    server {
      sendsMail
      isByInvitation
      hasSingleSignOn
      hasCompanySignOn
      demoAccounts {
        demo
        company
        role
        email
        password
      }
    }
  }
`);
const SIGN_OUT = graphql(`
  mutation SignOut {
    signOut
  }
`);
/** Nothing tells a window without a stream that its session has ended, nor any that it has expired. */
const CHECK_EVERY_MS = 60_000;

export interface Session extends SessionQuery {
  company?: { id: string; name: string };
  /** In place of `company`, while that does not let this session in. */
  barred?: { company: string; demand: SignInDemand };
  /** It has ended under the reader's eyes. */
  hasEnded: boolean;
  /** Whether the person has any of these roles in the company. */
  is: (...roles: Role[]) => boolean;
}

const Context = createContext<Session | null>(null);

export function SessionProvider({ children }: { children: ReactNode }): ReactNode {
  const { companyId, setCompanyId } = usePreferences();
  const api = useApi();
  const reading = useLoad([SESSION_KEY], (api) => api.send(SESSION, {}));
  useEffect(() => {
    const timer = setInterval(() => api.checkSession(), CHECK_EVERY_MS);
    return () => clearInterval(timer);
  }, [api]);
  return (
    <Loaded
      reading={reading}
      onData={({ me }) =>
        companyId && me && !me.memberships.some(({ company }) => company.id === companyId) && setCompanyId('')
      }
    >
      {(session) => <WhileEntitled session={session}>{children}</WhileEntitled>}
    </Loaded>
  );
}

/** When the person or their company is lost, the screen is taken down, and all that was read for it is dropped. */
function WhileEntitled({ session, children }: { session: SessionQuery; children: ReactNode }): ReactNode {
  const { companyId } = usePreferences();
  const client = useQueryClient();
  const membership = session.me?.memberships.find(({ company }) => !companyId || company.id === companyId);
  const barred = membership?.unmetDemand
    ? { company: membership.company.name, demand: membership.unmetDemand }
    : undefined;
  const company = barred ? undefined : membership?.company;
  const holder = [session.awaitsCode ? 'code' : session.me?.id, company?.id].filter(Boolean).join(' ');
  const [shown, setShown] = useState({ holder, hasEnded: false });
  const isLost = !holder.startsWith(shown.holder);
  useLayoutEffect(() => {
    if (isLost) dropData(client);
    // eslint-disable-next-line react-hooks/set-state-in-effect -- The next screen may start only once the cache is empty.
    if (holder !== shown.holder) setShown({ holder, hasEnded: !holder });
  }, [client, holder, isLost, shown.holder]);
  if (isLost) return null;
  const is = (...roles: Role[]): boolean => !!company && roles.some((role) => membership?.roles.includes(role));
  return <Context value={{ ...session, company, barred, hasEnded: shown.hasEnded, is }}>{children}</Context>;
}

function dropData(client: QueryClient): void {
  client.removeQueries({ predicate: (query) => !isOfSession(query) });
  client.getMutationCache().clear();
  notifications.clean();
}

export function useSession(): Session {
  return useProvided(Context);
}

/** After a change of person, nothing that was read for the last one may stay on the screen. */
export function useForgetAll(): () => void {
  const client = useQueryClient();
  return () => {
    dropData(client);
    void client.resetQueries();
  };
}

export function useSignOut(): Action<unknown, Record<string, never>> {
  return useAction(SIGN_OUT, { afterwards: useForgetAll() });
}
