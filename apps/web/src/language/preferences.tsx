import { useLocalStorage } from '@mantine/hooks';
import { createContext, type ReactNode, useContext, useEffect, useMemo, useState } from 'react';
import { type Language, nearestTo } from './catalogues';
import { type Words, wordsIn } from './words';

interface Preferences {
  words: Words;
  setLanguage: (language: Language) => void;
  /** The company that a person with several has chosen. */
  companyId: string;
  setCompanyId: (id: string) => void;
}

const Context = createContext<Preferences | null>(null);

/** What this browser remembers. It needs a browser, so it is never rendered ahead of time. */
export function PreferencesProvider({ children }: { children: ReactNode }): ReactNode {
  const [language, setLanguage] = useLocalStorage<Language>({
    key: 'language',
    defaultValue: nearestTo(navigator.language),
    getInitialValueInEffect: false,
  });
  const [companyId, setCompanyId] = useCompanyChoice();
  const value = useMemo(
    () => ({ words: wordsIn(language), setLanguage, companyId, setCompanyId }),
    [language, setLanguage, companyId, setCompanyId],
  );
  useEffect(() => document.documentElement.setAttribute('lang', language), [language]);
  return <Context value={value}>{children}</Context>;
}

const COMPANY = 'company';

/** Each tab keeps its own, so that a change in one drops no edits in another. A link may name it, and a new tab starts with the last. */
function useCompanyChoice(): [string, (id: string) => void] {
  const [id, setId] = useState(
    () =>
      new URLSearchParams(location.search).get(COMPANY) ??
      (JSON.parse(sessionStorage.getItem(COMPANY) ?? localStorage.getItem(COMPANY) ?? '""') as string),
  );
  useEffect(() => {
    for (const storage of [sessionStorage, localStorage]) storage.setItem(COMPANY, JSON.stringify(id));
  }, [id]);
  // The header would refuse any other text.
  return [/^[\w-]*$/.test(id) ? id : '', setId];
}

export function usePreferences(): Preferences {
  const preferences = useContext(Context);
  if (!preferences) throw new Error('A component stands outside the provider of preferences.');
  return preferences;
}

export function useWords(): Words {
  return usePreferences().words;
}
