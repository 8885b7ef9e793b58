import { hasSome } from '@chainplan/lists';
import {
  ActionIcon,
  Button,
  Group,
  NativeSelect,
  Text,
  useComputedColorScheme,
  useMantineColorScheme,
} from '@mantine/core';
import { IconMoon, IconSun, IconTopologyStar3 } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import type { Language as LanguageName } from '../generated/graphql';
import { type Language, LANGUAGES, nameOf } from '../language/catalogues';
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
  const others = LANGUAGES.filter((each) => each !== language);
  const choose = (chosen: Language): void => {
    setLanguage(chosen);
    // The account's language is that of its mail; the screen does not wait for it.
    const name = chosen.replace('-', '_').toUpperCase() as LanguageName;
    if (me) api.send(SET_LANGUAGE, { language: name }).catch(() => undefined);
  };
  return (
    <Group gap="xs" wrap="nowrap">
      {hasSome(others) && others.length === 1 ? (
        <Button variant="default" size="compact-sm" h={32} onClick={() => choose(others[0])}>
          {nameOf(others[0])}
        </Button>
      ) : (
        <NativeSelect
          size="xs"
          aria-label={t('Language')}
          value={language}
          data={LANGUAGES.map((value) => ({ value, label: nameOf(value) }))}
          onChange={(event) => choose(event.target.value)}
        />
      )}
      <ActionIcon
        variant="default"
        size={32}
        aria-label={dark ? t('Light colours') : t('Dark colours')}
        onClick={() => setColorScheme(dark ? 'light' : 'dark')}
      >
        {dark ? <IconSun size={18} /> : <IconMoon size={18} />}
      </ActionIcon>
    </Group>
  );
}
