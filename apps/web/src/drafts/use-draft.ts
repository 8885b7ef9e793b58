import { useLayoutEffect, useMemo, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import type { Api, ApiError } from '../api/client';
import { useRefresh, useTask } from '../api/hooks';
import { useLeaveWarning } from '../navigation/use-leave-warning';
import { valueAt, withValue } from './cells';
import { byKey, type Edits, isEdited, type KeyOf, merge, rebase, settle, type Spot } from './merge';

/** One row, with one's own value at the spot and with the saved one. A side that has removed the row has none. */
export interface Clash<Row> extends Spot {
  mine?: Row;
  theirs?: Row;
}

export interface Draft<Row> {
  /** What is saved, with the unsaved edits on top. */
  rows: readonly Row[];
  unsaved: boolean;
  clashes: readonly Clash<Row>[];
  /** `from` are the rows that were edited, if the draft may have moved on since they were shown. */
  edit: (rows: readonly Row[], from?: readonly Row[]) => void;
  settle: (clashes: readonly Clash<Row>[], side: 'mine' | 'theirs') => void;
  discard: () => void;
}

/**
 * Unsaved edits to rows of plain data, which outlast whatever others save meanwhile. A form is one row.
 * It asks before the screen is left.
 */
export function useDraft<Row>(saved: readonly Row[], keyOf: KeyOf<Row>): Draft<Row> {
  const [kept, keep] = useState<Edits<Row>>();
  const { edits, unsaved, clashes } = useMemo(() => {
    const edits = kept ? rebase(kept, saved, keyOf) : { base: saved, rows: saved, spots: [] };
    return { edits, unsaved: isEdited(edits, keyOf), clashes: clashesOf(edits, keyOf) };
  }, [kept, saved, keyOf]);
  const discard = (): void => keep(undefined);
  // Edits that a colleague has saved too are over, and must not come back when those cells change again.
  if (kept && !unsaved && isEdited(kept, keyOf)) discard();
  useLeaveWarning(unsaved, discard);
  return {
    rows: unsaved || kept?.base === saved ? edits.rows : saved,
    unsaved,
    clashes,
    discard,
    edit(rows, from = edits.rows) {
      const merged = merge(from, rows, edits.rows, keyOf);
      keep({ base: saved, rows: merged.rows, spots: [...edits.spots, ...merged.spots] });
    },
    settle: (ended, side) => keep(settle(edits, ended, side, keyOf)),
  };
}

function clashesOf<Row>({ base, rows, spots }: Edits<Row>, keyOf: KeyOf<Row>): Clash<Row>[] {
  if (spots.length === 0) return [];
  const [own, others] = [byKey(rows, keyOf, base), byKey(base, keyOf)];
  return spots.map(({ key, path }) => ({
    key,
    path,
    mine: own.get(key),
    theirs: withValue(own.get(key), path, valueAt(others.get(key), path)) as Row | undefined,
  }));
}

export interface Saving {
  /** Does nothing while cells clash. */
  save: () => void;
  /** The same, for a step that follows: it says whether all is saved. */
  saveFirst: () => Promise<boolean>;
  isPending: boolean;
  error: ApiError | null;
  /** Forgets the error. */
  reset: () => void;
}

const MOST_TRIES = 3;
const OUTDATED = ['STALE', 'NOT_FOUND'];

/**
 * Saves a draft. If someone else was quicker, it reads again and sends the merged edits, unless they now clash.
 * Each try calls the `send` of the latest render, which so has the latest rows and revision.
 */
export function useSaving(
  draft: Pick<Draft<unknown>, 'unsaved' | 'discard'> & { clashes: readonly unknown[] },
  send: (api: Api) => Promise<unknown>,
  onSaved?: () => void,
): Saving {
  const refresh = useRefresh();
  const latest = useRef({ draft, send });
  useLayoutEffect(() => void (latest.current = { draft, send }));
  const readAgain = async (): Promise<void> => {
    await refresh();
    // What was read reaches the screen in the next turn.
    await new Promise((resolve) => setTimeout(resolve));
  };
  const run = async (api: Api): Promise<boolean> => {
    for (let tries = 1; latest.current.draft.unsaved && latest.current.draft.clashes.length === 0; tries++) {
      try {
        await latest.current.send(api);
        await readAgain();
        // At once, so that nothing asks about unsaved changes if the screen is left next.
        flushSync(latest.current.draft.discard);
        onSaved?.();
        return true;
      } catch (error) {
        const { code } = error as ApiError;
        if (!OUTDATED.includes(code)) throw error;
        await readAgain();
        if (code !== 'STALE' || tries === MOST_TRIES) throw error;
      }
    }
    return !latest.current.draft.unsaved;
  };
  const { mutate, mutateAsync, isPending, error, reset } = useTask<boolean, void>(run, {
    inline: true,
    afterwards: () => undefined,
  });
  return { save: () => mutate(), saveFirst: () => mutateAsync().catch(() => false), isPending, error, reset };
}
