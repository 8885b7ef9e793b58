import type { QueryClient, QueryKey } from '@tanstack/react-query';
import type { TypedDocumentString } from '../generated/graphql';
import type { Words } from '../language/words';

export type Operation<Result, Variables> = TypedDocumentString<Result, Variables>;

export interface InputProblem {
  path: (string | number)[];
  message: string;
}

/** Its message is in the reader's language. The code is the server's, or OFFLINE. */
export class ApiError extends Error {
  constructor(
    message: string,
    readonly code: string,
    readonly problems: InputProblem[] = [],
  ) {
    super(message);
  }
}

interface Answer<Result> {
  data: Result;
  errors?: { message: string; extensions?: { code?: string; problems?: InputProblem[] } }[];
}

export const SESSION_KEY = 'the session';
/** Refusals that may mean that the session is no longer what the pages take it for. */
const ABOUT_SESSION = ['UNAUTHENTICATED', 'FORBIDDEN', 'CODE_NEEDED'];

export function isOfSession({ queryKey }: { queryKey: QueryKey }): boolean {
  return String(queryKey[0]).startsWith(`[["${SESSION_KEY}"]`);
}

export class Api {
  readonly headers: Record<string, string>;

  constructor(
    private readonly words: Words,
    companyId: string,
    private readonly cache: QueryClient,
  ) {
    this.headers = { 'accept-language': words.language, ...(companyId && { 'chainplan-company': companyId }) };
  }

  async send<Result, Variables>(operation: Operation<Result, Variables>, variables: Variables): Promise<Result> {
    const { t } = this.words;
    const request = {
      method: 'POST',
      headers: { ...this.headers, 'content-type': 'application/json' },
      body: JSON.stringify({ query: operation.toString(), variables }),
    };
    const answer = await fetch('/graphql', request)
      .then((response) => response.json() as Promise<Answer<Result>>)
      .catch(() => {
        throw new ApiError(t('The server does not answer. Check your connection, and try again.'), 'OFFLINE');
      });
    const [error] = answer.errors ?? [];
    if (ABOUT_SESSION.includes(error?.extensions?.code ?? '')) this.checkSession();
    if (error) throw new ApiError(error.message, error.extensions?.code ?? 'INTERNAL', error.extensions?.problems);
    return answer.data;
  }

  checkSession(): void {
    void this.cache.invalidateQueries({ predicate: isOfSession });
  }

  /**
   * Reads something large only once for each revision of it, however often the screen is read again. `read` gets
   * what was read for the last one.
   */
  atRevision<Result>(key: unknown[], revision: unknown, read: (last?: Result) => Promise<Result>): Promise<Result> {
    const subject = JSON.stringify([key, this.headers]);
    const version = JSON.stringify(revision);
    const last = this.cache.getQueriesData<Result>({ queryKey: [subject] }).findLast(([, data]) => data)?.[1];
    this.cache.removeQueries({
      queryKey: [subject],
      fetchStatus: 'idle',
      predicate: ({ queryKey }) => queryKey[1] !== version,
    });
    return this.cache.fetchQuery({
      queryKey: [subject, version],
      queryFn: () => read(last),
      staleTime: 'static',
      retry: false,
    });
  }
}

export interface Page<Node> {
  nodes: Node[];
  pageInfo: { hasNextPage: boolean; endCursor?: string | null };
}

export async function allPages<Node>(read: (after: string | null) => Promise<Page<Node>>): Promise<Node[]> {
  let page = await read(null);
  const pages = [page];
  while (page.pageInfo.hasNextPage && typeof page.pageInfo.endCursor === 'string')
    pages.push((page = await read(page.pageInfo.endCursor)));
  return pages.flatMap(({ nodes }) => nodes);
}
