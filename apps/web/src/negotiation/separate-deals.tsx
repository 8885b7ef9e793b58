import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useCycle } from '../cycle/cycle';
import { useWords } from '../language/preferences';
import { Section } from '../ui/layout';
import { Conclusion } from './conclusion';
import { DealCard } from './deal-card';
import { type Deal, useDeals } from './deals';
import { useSearch } from './search';

const hasSignature = ({ signers }: Deal): boolean => signers.some(({ answer }) => answer === 'SIGNED');

/** Nothing until a search has ended. After the negotiation, only the reader's deals that someone signed. */
export function SeparateDeals(): ReactNode {
  const { t, money } = useWords();
  const { stage, currency } = useCycle();
  const [all, { search, isFinal }] = [useDeals(), useSearch()];
  if (!all) return null;
  const { deals, others, whyNone } = all;
  const title = t('Separate deals');
  const isOpen = stage === 'NEGOTIATION';
  const cards = deals.map((deal) => (isOpen || hasSignature(deal)) && <DealCard key={deal.id} deal={deal} />);
  if (!isOpen) return cards.some(Boolean) && <Section title={title}>{cards}</Section>;
  if (deals.length + others.count === 0)
    return (
      (whyNone ? search?.status === 'DONE' : isFinal) && (
        <Section title={title} about={whyNone ?? t('No part of the proposal is on offer as a deal of its own.')} />
      )
    );
  return (
    <Section
      title={title}
      about={t(
        'Each changes a part of the baseline, and is signed only by those it touches. If all accept the whole proposal, that stands in their place.',
      )}
    >
      {cards}
      {others.count > 0 && (
        <Text size="sm">
          {t(
            '{count, plural, one {# deal among other members gains} other {# deals among other members gain}} {gain}. Your plan and your money are not touched.',
            { count: others.count, gain: money(others.gain, currency) },
          )}
        </Text>
      )}
      <Conclusion deals={all} />
    </Section>
  );
}
