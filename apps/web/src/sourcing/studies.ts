import { type Reading, useLoad } from '../api/hooks';
import { graphql } from '../generated';
import type { StudiesQuery, StudyKind, StudyQuery } from '../generated/graphql';
import type { Translate } from '../language/catalogues';

const STUDIES = graphql(`
  query Studies {
    studies(first: 500) {
      nodes {
        id
        name
        kind
        updatedAt
      }
    }
  }
`);
export const STUDY = graphql(`
  query Study($id: ID!) {
    study(id: $id) {
      id
      name
      kind
      revision
      case
      warnings
      solve {
        ...Run
      }
      solved {
        ...Run
      }
      swept {
        ...Run
      }
      sweep {
        ...Run
      }
    }
  }
  fragment Run on StudyRun {
    id
    status
    revision
    case
    result
    reasons
  }
`);

export type Study = StudyQuery['study'];
export type Run = NonNullable<Study['solve']>;

export interface Named {
  id: string;
  name?: string;
  unit?: string;
  stage?: string;
}

/** What the screens read of a case. Each kind has only some of it. */
export interface Case {
  name: string;
  currency?: string;
  periods: string[];
  demand: number;
  fullPrices?: boolean;
  whole?: boolean;
  tradeOff?: string;
  items: Named[];
  suppliers: Named[];
  stages: Named[];
  sources: Named[];
}

export function caseOf(holder: { case: object }): Case {
  return holder.case as Case;
}

/** The units of a share of the demand. */
export function unitsOf({ demand, whole }: Case, share: number): number {
  return whole ? Math.round(share * demand) : share * demand;
}

/** Rows of one name are told apart by their codes. */
export function nameIn(rows: Named[], id: string, stage?: string): string {
  const peers = rows.filter((row) => row.stage === stage);
  const name = peers.find((row) => row.id === id)?.name ?? id;
  return peers.some((row) => row.id !== id && (row.name ?? row.id) === name) ? `${name} (${id})` : name;
}

export function isUnderWay(run?: Run | null): boolean {
  return run?.status === 'QUEUED' || run?.status === 'RUNNING';
}

export function useStudies(): Reading<StudiesQuery['studies']['nodes']> {
  return useLoad(['studies'], async (api) => (await api.send(STUDIES, {})).studies.nodes);
}

export const studyKinds = (t: Translate): Record<StudyKind, { name: string; question: string }> => ({
  PROCUREMENT: {
    name: t('Procurement'),
    question: t('Who should supply what and when, given discounts, lots and limits on quality?'),
  },
  SUPPLIER_RISK: {
    name: t('Supplier risk'),
    question: t('How should demand be split among suppliers that may fail?'),
  },
  MAKE_OR_BUY: {
    name: t('Make or buy'),
    question: t('Which stages of production should stay in-house, when any source may fail?'),
  },
});
