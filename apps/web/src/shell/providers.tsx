'use client';
import { createTheme, type CSSVariablesResolver, MantineProvider } from '@mantine/core';
import { useMounted } from '@mantine/hooks';
import { Notifications } from '@mantine/notifications';
import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { type ReactNode, Suspense, useState } from 'react';
import { SignOnFailure } from '../account/sign-on';
import { LiveProvider } from '../api/live';
import { PreferencesProvider } from '../language/preferences';
import { SessionProvider, useSession } from '../session/session';

const theme = createTheme({
  fontFamily: '"Inter Variable", system-ui, sans-serif',
  primaryColor: 'indigo',
  primaryShade: 8,
  defaultRadius: 'md',
  cursorType: 'pointer',
  respectReducedMotion: true,
  headings: {
    fontWeight: '650',
    sizes: { h1: { fontSize: '1.6rem' }, h2: { fontSize: '1.05rem' }, h3: { fontSize: '0.95rem' } },
  },
  components: { Badge: { defaultProps: { tt: 'none', fw: 600, variant: 'light' } } },
});

/** Mantine's own greys and reds are too faint to read for some. */
const readable: CSSVariablesResolver = () => ({
  variables: {},
  light: {
    '--mantine-color-dimmed': '#565e69',
    '--mantine-color-error': '#c92a2a',
    '--mantine-color-indigo-light-hover': '#d0daff',
    '--mantine-color-placeholder': '#69707a',
    '--mantine-color-teal-light-color': '#05603f',
    '--mantine-color-orange-light-color': '#9a3000',
    '--mantine-color-red-light-color': '#a51d1d',
  },
  dark: {
    '--mantine-color-dimmed': '#aeb2b9',
    '--mantine-color-error': '#ff8787',
    '--mantine-color-anchor': '#91a7ff',
  },
});

function LiveWhileWorking({ children }: { children: ReactNode }): ReactNode {
  const { me, company } = useSession();
  return <LiveProvider listener={me && company ? `${me.email} ${company.id}` : undefined}>{children}</LiveProvider>;
}

export function Providers({ children }: { children: ReactNode }): ReactNode {
  const [client] = useState(
    () =>
      new QueryClient({
        defaultOptions: { queries: { retry: false, networkMode: 'always' }, mutations: { networkMode: 'always' } },
      }),
  );
  const inBrowser = useMounted();
  return (
    <MantineProvider theme={theme} cssVariablesResolver={readable} defaultColorScheme="auto">
      <Notifications position="bottom-center" />
      {inBrowser && (
        <QueryClientProvider client={client}>
          <PreferencesProvider>
            <SessionProvider>
              <LiveWhileWorking>
                <Suspense>{children}</Suspense>
              </LiveWhileWorking>
            </SessionProvider>
            <SignOnFailure />
          </PreferencesProvider>
        </QueryClientProvider>
      )}
    </MantineProvider>
  );
}
