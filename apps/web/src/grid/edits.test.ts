import { expect, test } from 'vitest';
import { withEdited } from './edits';

test('edits to the rows that a search shows leave the hidden ones where they are', () => {
  const edit = (edited: string): string => withEdited([...'abcde'], [...'bd'], [...edited]).join('');
  expect(['Bd', 'bDf', 'd', '', 'D'].map(edit)).toEqual(['aBcde', 'abcDef', 'acde', 'ace', 'aDce']);
});
