import { useQueryClient } from '@tanstack/react-query';
import { createContext, type ReactNode } from 'react';
import { useLoad } from '../api/hooks';
import { graphql } from '../generated';
import type { Role, SessionQuery } from '../generated/graphql';
import { usePreferences } from '../language/preferences';
import { Loaded } from '../ui/states';
import { useProvided } from '../ui/use-provided';

const SESSION = graphql(`
  query Session {
    me {
      name
      email
      memberships {
        roles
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

const SESSION_KEY = 'the session';

export interface Session extends SessionQuery {
  company?: { id: string; name: string };
  /** Whether the person has any of these roles in the company. */
  is: (...roles: Role[]) => boolean;
}

const Context = createContext<Session | null>(null);

export function SessionProvider({ children }: { children: ReactNode }): ReactNode {
  const { companyId, setCompanyId } = usePreferences();
  // A session that ends by itself leaves the screen standing, and with it any unsaved edits.
  const reading = useLoad<SessionQuery>([SESSION_KEY], async (api, previous) => {
    const session = await api.send(SESSION, {});
    return session.me || !previous?.me ? session : previous;
  });
  return (
    <Loaded
      reading={reading}
      onData={({ me }) =>
        companyId && me && !me.memberships.some(({ company }) => company.id === companyId) && setCompanyId('')
      }
    >
      {(session) => {
        const membership = session.me?.memberships.find(({ company }) => !companyId || company.id === companyId);
        const is = (...roles: Role[]): boolean => roles.some((role) => membership?.roles.includes(role));
        return <Context value={{ ...session, company: membership?.company, is }}>{children}</Context>;
      }}
    </Loaded>
  );
}

export function useSession(): Session {
  return useProvided(Context);
}

/** After a change of person, nothing that was read for the last one may stay on the screen. */
export function useForgetAll(): () => void {
  const client = useQueryClient();
  return () => {
    client.removeQueries({ predicate: ({ queryKey }) => !String(queryKey[0]).includes(SESSION_KEY) });
    void client.resetQueries();
  };
}
