import { Anchor, SimpleGrid, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useWords } from '../language/preferences';
import { readNumber, readPercent, writeNumber } from '../language/read-number';
import { Section } from '../ui/layout';
import type { Change, Preview } from './preview';

const AT_A_TIME = 12;

/** What the files do not say. An assumption stands beside its field, never in it. */
export function Gaps({ gaps, change }: { gaps: Preview['gaps']; change: Change }): ReactNode {
  const { t } = useWords();
  const [shown, setShown] = useState(AT_A_TIME);
  if (gaps.length === 0) return null;
  return (
    <Section
      title={t('What the files do not say')}
      about={t('Answer what you know. You can change any figure later, under Data.')}
    >
      <SimpleGrid cols={{ base: 1, sm: 2 }}>
        {gaps.slice(0, shown).map((gap) => (
          <Answer
            key={`${gap.key} ${gap.answer}`}
            gap={gap}
            onAnswer={(value) => change({ answers: [{ key: gap.key, value }] })}
          />
        ))}
      </SimpleGrid>
      {gaps.length > shown && (
        <Anchor component="button" type="button" size="sm" ta="left" onClick={() => setShown(4 * shown)}>
          {t('And {more} more.', { more: gaps.length - shown })}
        </Anchor>
      )}
    </Section>
  );
}

function Answer({
  gap,
  onAnswer,
}: {
  gap: Preview['gaps'][number];
  onAnswer: (value: number | null) => void;
}): ReactNode {
  const { t, language, percent, quantity } = useWords();
  const { question, isPercent, isRequired, assumed, answer } = gap;
  const [complaint, setComplaint] = useState('');
  const send = (input: HTMLInputElement): void => {
    const value = input.value.trim() ? (isPercent ? readPercent : readNumber)(input.value, language) : null;
    const isSound = value === null || (value !== undefined && (isRequired ? value > 0 : value >= 0));
    input.setCustomValidity(isSound ? '' : t('Give a number.'));
    setComplaint(isSound ? '' : t('Give a number.'));
    if (isSound && value !== answer) onAnswer(value);
  };
  const assumption = assumed !== null && (isPercent ? percent(assumed) : quantity(assumed, 4));
  return (
    <TextInput
      label={question}
      description={assumption && t('Without an answer, {assumption} is assumed.', { assumption })}
      inputMode="decimal"
      required={isRequired}
      rightSection={isPercent && '%'}
      error={complaint}
      defaultValue={answer === null ? '' : writeNumber(+((isPercent ? 100 : 1) * answer).toPrecision(12), language)}
      onBlur={({ target }) => send(target)}
    />
  );
}
