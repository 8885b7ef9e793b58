import type { ReactNode } from 'react';
import { useCycle } from '../cycle/cycle';
import { useWords } from '../language/preferences';
import { Section } from '../ui/layout';

/** Tells a private member why its figures here are not whole. */
export function PrivateNote(): ReactNode {
  const { t } = useWords();
  return (
    useCycle().me.isPrivate && (
      <Section
        title={t('You are in private mode')}
        about={t(
          'Your data and your whole plans are with your agent, and nothing entered under Data is used. Here you see only shared quantities, and your profit counts from a baseline of 0.',
        )}
      />
    )
  );
}
