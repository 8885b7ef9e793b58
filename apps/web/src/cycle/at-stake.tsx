import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useWords } from '../language/preferences';
import type { Words } from '../language/words';
import { useCycle } from './cycle';

/** Money that is received, or paid when negative. */
export function paidOrReceived(amount: string, currency: string, { t, money }: Words): string {
  const size = money(amount.replace('-', ''), currency);
  return amount.startsWith('-') ? t('you pay {amount}', { amount: size }) : t('you receive {amount}', { amount: size });
}

/** Stands beside the button that signs for it, so that the two are on the screen together. */
export function AtStake({ label, amount }: { label: string; amount: string }): ReactNode {
  const words = useWords();
  const { currency } = useCycle();
  return (
    <Text size="sm">
      {label}: <b>{paidOrReceived(amount, currency, words)}</b>
    </Text>
  );
}
