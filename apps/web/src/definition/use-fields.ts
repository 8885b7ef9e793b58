import { at } from '@chainplan/lists';
import { type ChangeEvent, useMemo } from 'react';
import { ApiError, type InputProblem } from '../api/client';
import { type Draft, useDraft } from '../drafts/use-draft';

/** What each field of a form holds, as it is typed. */
export type Texts = Readonly<Record<string, string>>;

interface Bound {
  name: string;
  value: string;
  defaultValue: undefined;
  onChange: (event: ChangeEvent<{ value: string }>) => void;
}

export interface Fields {
  draft: Draft<Texts>;
  texts: Texts;
  set: (name: string, text: string) => void;
  /** The props of a field. */
  bind: (name: string) => Bound;
}

const theForm = (): string => '';

/** A form whose unsaved fields outlast what others save meanwhile. */
export function useFields(saved: Texts): Fields {
  const json = JSON.stringify(saved);
  const draft = useDraft(
    useMemo(() => [JSON.parse(json) as Texts], [json]),
    theForm,
  );
  const texts = at(draft.rows, 0);
  const set = (name: string, text: string): void => draft.edit([{ ...texts, [name]: text }]);
  return {
    draft,
    texts,
    set,
    bind: (name) => ({
      name,
      value: texts[name] ?? '',
      defaultValue: undefined,
      onChange: ({ target }) => set(name, target.value),
    }),
  };
}

/** A form names a problem's field by the end of its path. An entry of a list has only a number there. */
export function nameFields(fieldAt: (path: InputProblem['path']) => string | undefined): (error: ApiError) => never {
  return ({ message, code, problems }) => {
    const named = problems.map((problem) => ({ ...problem, path: [...problem.path, fieldAt(problem.path) ?? ''] }));
    throw new ApiError(message, code, named);
  };
}
