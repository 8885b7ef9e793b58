import { useRef, useState } from 'react';
import type { Api } from '../api/client';
import { type Action, type Reading, useLoad, useTask } from '../api/hooks';
import { graphql } from '../generated';
import type { StartChange, StartPreviewQuery } from '../generated/graphql';

const PREVIEW = graphql(`
  query StartPreview($search: String!) {
    startPreview(search: $search) {
      revision
      lists {
        ...ImportTable
      }
      layouts {
        ...ImportLayout
      }
      decimal
      dateOrder
      year
      problems {
        ...Remark
      }
      notes {
        ...Remark
      }
      settings {
        name
        currency
        periodUnit
        startPeriod
        horizon
      }
      currencyFrom
      lastSale
      salesLines
      conflicts
      warnings
      matches
      gaps {
        key
        question
        isPercent
        isRequired
        assumed
        answer
      }
      tables {
        table
        label
        kept
        found
        rows {
          key
          name
          from
          isLeftOut
          isOrphan
          figures {
            label
            value
            from
            isAssumed
          }
        }
      }
    }
  }
`);
const CHANGE = graphql(`
  mutation ChangeStart($input: StartChange!) {
    changeStart(input: $input) {
      revision
    }
  }
`);
const SAVE = graphql(`
  mutation SaveStart($revision: Int!) {
    saveStart(revision: $revision) {
      cycleId
    }
  }
`);

export type Preview = StartPreviewQuery['startPreview'];
export type Change = (input: StartChange) => void;

/** The last preview stays in sight while the next is read. */
export function usePreview(revision: number, search: string): { reading: Reading<Preview>; preview?: Preview } {
  const reading = useLoad(
    ['start', revision, search],
    async (api) => (await api.send(PREVIEW, { search })).startPreview,
  );
  const [preview, setPreview] = useState<Preview>();
  if (reading.data && reading.data !== preview) setPreview(reading.data);
  return { reading, preview };
}

/** Steps go out in the order in which they were taken, so that saving follows an answer that was just typed. */
export function useStartSteps(): { change: Action<unknown, StartChange>; save: Action<unknown, number> } {
  const last = useRef<Promise<unknown>>(Promise.resolve());
  const own = useRef(new Set<number>());
  const change = useTask(
    (api: Api, input: StartChange) => {
      const send = async (): Promise<unknown> =>
        own.current.add((await api.send(CHANGE, { input })).changeStart.revision);
      return (last.current = last.current.then(send, send));
    },
    { inline: true },
  );
  const save = useTask(
    async (api: Api, shown: number) => {
      // A change that has failed stops one save, and says why.
      await last.current.finally(() => (last.current = Promise.resolve()));
      // One's own changes are no surprise. A colleague's are.
      let revision = shown;
      while (own.current.has(revision + 1)) revision++;
      return api.send(SAVE, { revision });
    },
    { inline: true },
  );
  return { change, save };
}
