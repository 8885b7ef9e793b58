import { useRouter } from 'next/navigation';
import { useState } from 'react';
import type { ApiError, InputProblem } from '../api/client';
import { useTask } from '../api/hooks';
import { isSame } from '../drafts/cells';
import { useSaving } from '../drafts/use-draft';
import { graphql } from '../generated';
import { addressOf } from '../navigation/address';
import { documentOf, filled, type Grids, rowsIn, type StudyTables } from './draft';
import type { Study } from './studies';
import { useCreateStudy } from './use-create-study';
import type { StudyDraft } from './use-study-draft';

const SAVE = graphql(`
  mutation SaveStudy($id: ID!, $revision: Int!, $case: JSONObject!) {
    saveStudy(studyId: $id, revision: $revision, case: $case) {
      id
    }
  }
`);

export interface Storing {
  /** Saves any edits, and gives the study's id. Nothing if they were refused, or clash. */
  store: () => Promise<string | undefined>;
  /** Leads to the study, if storing it has made a new one. */
  show: (id: string) => void;
  isPending: boolean;
  refused?: { error: ApiError; sent: Grids };
  discard: () => void;
}

/** Every place that a refusal names has been edited since, so what it says may no longer be true. */
function isAnswered({ problems }: ApiError, sent: Grids, grids: Grids): boolean {
  const isEdited = ({ path: [, place = '', position] }: InputProblem): boolean => {
    const name = String(place);
    if (!(name in sent)) return rowsIn(sent, 'settings')[0]?.[name] !== rowsIn(grids, 'settings')[0]?.[name];
    const [before, now] = [rowsIn(sent, name), rowsIn(grids, name)];
    const row = before[position as number];
    return row ? !now.includes(row) : !isSame(before, now);
  };
  return problems.length > 0 && problems.every(isEdited);
}

/** Saves a draft over its study, or as a new one if that is not `isStored`. */
export function useStoring(study: Study, isStored: boolean, draft: StudyDraft, tables: StudyTables): Storing {
  const [router, createStudy] = [useRouter(), useCreateStudy()];
  const [sent, setSent] = useState(draft.grids);
  const written = (): Record<string, unknown> => {
    const grids = filled(draft.grids);
    setSent(grids);
    return documentOf(study.case['kind'], grids, tables);
  };
  const saving = useSaving(draft, (api) => api.send(SAVE, { id: study.id, revision: study.revision, case: written() }));
  const creating = useTask<string, void>(() => createStudy(written()), { inline: true, afterwards: () => undefined });
  const { error, isPending, reset } = isStored ? saving : creating;
  return {
    async store() {
      draft.dropBlankRows();
      if (!isStored) return creating.mutateAsync().catch(() => undefined);
      return (await saving.saveFirst()) ? study.id : undefined;
    },
    show: (id) => void (id !== study.id && router.replace(addressOf('sourcing', { study: id }))),
    isPending: isPending || creating.isSuccess,
    refused: error && !isAnswered(error, sent, filled(draft.grids)) ? { error, sent } : undefined,
    discard: () => (draft.discard(), reset()),
  };
}
