export const LANGUAGES = ['en', 'es'] as const;
export type Language = (typeof LANGUAGES)[number];

/** Words for people, in every language, so that a missing translation does not compile. */
export type Text = Readonly<Record<Language, string>>;

export function text(en: string, es: string): Text {
  return { en, es };
}

/** Builds the same text once per language. */
export function inEachLanguage(write: (language: Language) => string): Text {
  return { en: write('en'), es: write('es') };
}

const LONGEST_QUOTE = 60;

/** A user's value as a message shows it: quoted, on one line, and short. */
export function quote(value: unknown): string {
  const written = typeof value === 'number' || value === undefined ? String(value) : JSON.stringify(value);
  return written.length > LONGEST_QUOTE ? `${written.slice(0, LONGEST_QUOTE)}…` : written;
}
