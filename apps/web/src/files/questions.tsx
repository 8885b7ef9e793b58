import { Group, Radio, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import type { DateOrder, DecimalMark, Question, SpellingInput } from '../generated/graphql';
import { useWords } from '../language/preferences';

interface QuestionsProps {
  asked: { asks?: Question | null }[];
  answers: SpellingInput;
  onAnswer: (answer: SpellingInput) => void;
}

/** What a file cannot settle. No answer is chosen beforehand, and one that was given stays in sight. */
export function Questions({ asked, answers: { decimal, dateOrder, year }, onAnswer }: QuestionsProps): ReactNode {
  const { t } = useWords();
  const isAsked = (question: Question): boolean => asked.some(({ asks }) => asks === question);
  const choice = (
    label: string,
    value: string | null | undefined,
    options: Record<string, string>,
    choose: (value: string) => void,
  ): ReactNode => (
    <Radio.Group label={label} value={value ?? null} onChange={choose}>
      <Group mt={4}>
        {Object.entries(options).map(([each, words]) => (
          <Radio key={each} value={each} label={words} />
        ))}
      </Group>
    </Radio.Group>
  );
  return (
    <>
      {(decimal || isAsked('DECIMAL')) &&
        choice(
          t('Which mark stands before the decimals?'),
          decimal,
          {
            POINT: t('A point, as in 1,234.5'),
            COMMA: t('A comma, as in 1.234,5'),
          },
          (value) => onAnswer({ decimal: value as DecimalMark }),
        )}
      {(dateOrder || isAsked('DATE_ORDER')) &&
        choice(
          t('Which date is 03/04/27?'),
          dateOrder,
          { DAY_FIRST: t('3 April'), MONTH_FIRST: t('4 March') },
          (value) => onAnswer({ dateOrder: value as DateOrder }),
        )}
      {(year || isAsked('YEAR')) && (
        <TextInput
          label={t('Which year, where the file names none?')}
          maw={280}
          inputMode="numeric"
          maxLength={4}
          defaultValue={year ?? ''}
          onChange={({ target }) => /^(19|2[01])\d\d$/.test(target.value) && onAnswer({ year: Number(target.value) })}
        />
      )}
    </>
  );
}
