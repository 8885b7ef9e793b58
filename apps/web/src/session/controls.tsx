import { ActionIcon, Button, Group, Text, useComputedColorScheme, useMantineColorScheme } from '@mantine/core';
import { IconMoon, IconSun, IconTopologyStar3 } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import { usePreferences } from '../language/preferences';
import { PRODUCT } from '../ui/layout';
import { useSession } from './session';

const SET_LANGUAGE = graphql(`
  mutation SetLanguage($language: Language!) {
    setLanguage(language: $language) {
      id
    }
  }
`);
export function Logo(): ReactNode {
  return (
    <Group gap={8} wrap="nowrap">
      <IconTopologyStar3 size={26} color="var(--mantine-color-anchor)" />
      <Text fw={700} fz="lg">
        {PRODUCT}
      </Text>
    </Group>
  );
}

export function LanguageAndScheme(): ReactNode {
  const {
    words: { t, language },
    setLanguage,
  } = usePreferences();
  const [api, { me }] = [useApi(), useSession()];
  const { setColorScheme } = useMantineColorScheme();
  const dark = useComputedColorScheme() === 'dark';
  const switchLanguage = (): void => {
    setLanguage(language === 'en' ? 'es' : 'en');
    // The account's language is that of its mail; the screen does not wait for it.
    if (me) api.send(SET_LANGUAGE, { language: language === 'en' ? 'ES' : 'EN' }).catch(() => undefined);
  };
  return (
    <Group gap="xs" wrap="nowrap">
      <Button variant="default" size="compact-sm" h={32} onClick={switchLanguage}>
        {t('Español', 'English')}
      </Button>
      <ActionIcon
        variant="default"
        size={32}
        aria-label={dark ? t('Light colours', 'Colores claros') : t('Dark colours', 'Colores oscuros')}
        onClick={() => setColorScheme(dark ? 'light' : 'dark')}
      >
        {dark ? <IconSun size={18} /> : <IconMoon size={18} />}
      </ActionIcon>
    </Group>
  );
}
