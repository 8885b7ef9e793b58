import { useState } from 'react';
import { allPages, type Api } from '../api/client';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { DefinitionReviewQuery, DefinitionRevisionsQuery } from '../generated/graphql';
import { useSession } from '../session/session';
import { revisionOf } from './rows';

const REVIEW = graphql(`
  query DefinitionReview($id: ID!) {
    definitionReview(cycleId: $id) {
      signedRevision
      gaps
      warnings
    }
  }
`);
export const REVISIONS = graphql(`
  query DefinitionRevisions($id: ID!, $since: Int, $after: String) {
    definitionRevisions(cycleId: $id, since: $since, first: 50, after: $after) {
      nodes {
        revision
        at
        actor
        isMine
        changes {
          path
          before
          after
          was
          summary
        }
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

export type Revision = DefinitionRevisionsQuery['definitionRevisions']['nodes'][number];

export type Review = DefinitionReviewQuery['definitionReview'] & {
  /** What the reader should look at, newest first. */
  unread: Revision[];
};

export interface Bookmark {
  /** The revision that the person last read as a whole, or else the one that the screen opened with. */
  revision: number;
  hasRead: boolean;
}

/** How far this person has read in this browser. */
export function useBookmark(): [Bookmark, (revision: number) => void] {
  const { id, revision, me } = useCycle();
  const key = `definition read ${id} ${me.code} ${useSession().me?.email}`;
  const [bookmark, setBookmark] = useState<Bookmark>(() => {
    const stored = Number(localStorage.getItem(key));
    return { revision: stored || revision, hasRead: stored > 0 };
  });
  const move = (read: number): void => {
    localStorage.setItem(key, String(read));
    setBookmark({ revision: read, hasRead: true });
  };
  return [bookmark, move];
}

export async function readReview(api: Api, cycle: { id: string; number: number }, read: Bookmark): Promise<Review> {
  const { id } = cycle;
  const review = (await api.send(REVIEW, { id })).definitionReview;
  // A later cycle starts with the terms that were signed in the last.
  const signed = review.signedRevision ?? (cycle.number > 1 && !read.hasRead ? 1 : undefined);
  const isFirstLook = signed === undefined && !read.hasRead;
  const since = isFirstLook ? 0 : Math.min(signed ?? Infinity, read.revision);
  const revisions = await api.atRevision<Revision[]>(
    ['revisions', id, since],
    await revisionOf(api, id),
    async (known = []) => {
      const asked = { id, since: known[0]?.revision ?? since };
      return [
        ...(await allPages(async (after) => (await api.send(REVISIONS, { ...asked, after })).definitionRevisions)),
        ...known,
      ];
    },
  );
  // At a first look all is new, so of the past only what was altered stands out.
  const worthTelling = ({ revision, changes }: Revision): Revision['changes'] =>
    isFirstLook && revision <= read.revision ? changes.filter(({ before }) => before && before !== 'false') : changes;
  const unread = revisions
    .filter(({ isMine }) => !isMine || signed !== undefined)
    .map((each) => ({ ...each, changes: worthTelling(each) }))
    .filter(({ changes }) => changes.length > 0);
  return { ...review, unread };
}

/** One line for each change, with who made it. */
export function linesOf(revisions: readonly Revision[]): string[] {
  return revisions.flatMap(({ actor, changes }) => changes.map(({ summary }) => `${actor} · ${summary}`));
}
