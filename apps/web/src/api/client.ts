import type { QueryClient, QueryKey } from '@tanstack/react-query';
import { graphql } from '../generated';
import type { TypedDocumentString } from '../generated/graphql';
import type { Words } from '../language/words';
import { toBase64 } from './base64';
import { unanswered } from './unanswered';

export type Operation<Result, Variables> = TypedDocumentString<Result, Variables>;

export interface InputProblem {
  path: (string | number)[];
  message: string;
}

/** Its message is in the reader's language. The code is the server's, or OFFLINE where its answer did not come. */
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
  data?: Result;
  errors?: { message: string; extensions?: { code?: string; problems?: InputProblem[] } }[];
}

export const SESSION_KEY = 'the session';
/** Refusals that may mean that the session is no longer what the pages take it for. */
const ABOUT_SESSION = ['UNAUTHENTICATED', 'FORBIDDEN', 'CODE_NEEDED'];

export function isOfSession({ queryKey }: { queryKey: QueryKey }): boolean {
  return String(queryKey[0]).startsWith(`[["${SESSION_KEY}"]`);
}

const ADD_PART = graphql(`
  mutation AddRequestPart($request: String!, $position: Int!, $base64: String!) {
    addRequestPart(request: $request, position: $position, base64: $base64)
  }
`);
/** As base64, this fits into one request. */
export const PART_BYTES = 512 * 1024;
/** A proxy takes 1 MB by default. */
const MOST_BYTES = 1.5 * PART_BYTES;
const RETRIES_AFTER_MS = [500, 2000];

/** `randomUUID` needs HTTPS. */
export const newRequestName = (): string => crypto.getRandomValues(new Uint32Array(4)).join('-');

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
    const body = JSON.stringify({ query: operation.toString(), variables });
    const whole = new Blob([body]);
    if (whole.size <= MOST_BYTES) return this.post(body);
    const [request, count] = [newRequestName(), Math.ceil(whole.size / PART_BYTES)];
    for (let position = 0; position < count; position++) {
      const base64 = await toBase64(whole.slice(position * PART_BYTES, (position + 1) * PART_BYTES));
      await this.insist(ADD_PART, { request, position, base64 });
    }
    return this.post(JSON.stringify({ parts: { request, count } }));
  }

  /** For what counts once however often it arrives: without an answer, it is sent again. */
  async insist<Result, Variables>(operation: Operation<Result, Variables>, variables: Variables): Promise<Result> {
    for (const ms of RETRIES_AFTER_MS) {
      try {
        return await this.send(operation, variables);
      } catch (error) {
        if ((error as ApiError).code !== 'OFFLINE') throw error;
        await new Promise((resolve) => setTimeout(resolve, ms));
      }
    }
    return this.send(operation, variables);
  }

  private async post<Result>(body: string): Promise<Result> {
    const headers = { ...this.headers, 'content-type': 'application/json' };
    const response = await fetch('/graphql', { method: 'POST', headers, body }).catch(() => undefined);
    const answer = (await response?.json().catch(() => undefined)) as Answer<Result> | undefined;
    const error = answer?.errors?.[0];
    if (ABOUT_SESSION.includes(error?.extensions?.code ?? '')) this.checkSession();
    if (error) throw new ApiError(error.message, error.extensions?.code ?? 'INTERNAL', error.extensions?.problems);
    if (answer?.data) return answer.data;
    throw new ApiError(unanswered(response, this.words.t), response?.status === 413 ? 'BAD_REQUEST' : 'OFFLINE');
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
