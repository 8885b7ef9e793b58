import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { ExportMenu, fileOfSheets } from '../files/export-menu';
import type { SheetInput } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { type Answer, proofOf } from './figures';
import type { Case } from './studies';

export interface AnswerProps<Result> {
  study: Case;
  answer: Result;
  /** The study has changed since. */
  outdated: boolean;
}

interface ExportProps extends AnswerProps<Answer | undefined> {
  headlines: SheetInput['rows'];
  sheets: () => SheetInput[];
}

/** A file of the whole answer, with its headlines on the first sheet. */
export function AnswerExport({ study, answer, outdated, headlines, sheets }: ExportProps): ReactNode {
  const words = useWords();
  const { t } = words;
  const notes = [answer && proofOf(answer, words), outdated && t('The inputs have changed since this was worked out.')];
  const rows = [
    [t('Study'), study.name],
    ...(study.currency ? [[t('Currency'), study.currency]] : []),
    ...headlines,
    ...notes.flatMap((note) => (note ? [[t('Note'), note]] : [])),
  ];
  const file = fileOfSheets(`${study.name} - ${t('Answer')}`, () => [{ name: t('Summary'), rows }, ...sheets()]);
  return (
    <Group justify="flex-end">
      <ExportMenu label={t('Export the answer')} file={file} />
    </Group>
  );
}
