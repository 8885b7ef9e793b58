import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import type { AgentBrief } from '@chainplan/api';

/** Something that the agent's operator has to put right. */
export class AgentError extends Error {
  override readonly name = 'AgentError';

  constructor(
    message: string,
    readonly code?: string,
  ) {
    super(message);
  }
}

export interface Turn {
  state: string;
  questionId: string | null;
  request: unknown;
}

export interface OwnChain {
  id: string;
  name: string;
  currentCycle: { id: string; number: number; members: { isMe: boolean; isPrivate: boolean }[] };
}

/** Well over the time for which the server holds a request. */
const TIMEOUT_MS = 60_000;
const RETRY_MS = 2000;
/** As base64, this is well within the 1 MB that a proxy takes by default. */
const PART_BYTES = 512 * 1024;

interface Answer<Result> {
  data?: { result: Result };
  errors?: { message: string; extensions?: { code?: string } }[];
}

/** What to post in turn: the request itself, or its parts and then what stands for them. */
function bodiesOf(query: string, variables: object): string[] {
  const whole = Buffer.from(JSON.stringify({ query, variables }));
  if (whole.length <= PART_BYTES) return [whole.toString()];
  const [request, count] = [randomUUID(), Math.ceil(whole.length / PART_BYTES)];
  const parts = Array.from({ length: count }, (_, position) => ({
    query: `mutation ($request: String!, $position: Int!, $base64: String!) {
      result: addRequestPart(request: $request, position: $position, base64: $base64) }`,
    variables: {
      request,
      position,
      base64: whole.toString('base64', position * PART_BYTES, (position + 1) * PART_BYTES),
    },
  }));
  return [...parts, { parts: { request, count } }].map((body) => JSON.stringify(body));
}

/** Every request that an agent makes. It opens no port of its own. */
export class Server {
  private isLost = false;

  constructor(
    private readonly url: URL,
    private readonly key: string,
    private readonly say: (news: string) => void,
  ) {}

  async chains(): Promise<OwnChain[]> {
    const query =
      '{ result: chains(first: 200) { nodes { id name currentCycle { id number members { isMe isPrivate } } } } }';
    return (await this.send<{ nodes: OwnChain[] }>(query, {})).nodes;
  }

  brief(cycleId: string): Promise<AgentBrief> {
    return this.send('query ($cycleId: ID!) { result: agentBrief(cycleId: $cycleId) }', { cycleId });
  }

  async approve(cycleId: string, revision: number, plan: object): Promise<string> {
    const query = `mutation ($cycleId: ID!, $revision: Int!, $plan: JSONObject!) {
      result: approveAgentPlan(cycleId: $cycleId, revision: $revision, plan: $plan) { approvedPlan { id } } }`;
    return (await this.send<{ approvedPlan: { id: string } }>(query, { cycleId, revision, plan })).approvedPlan.id;
  }

  turn(cycleId: string, knows?: string, reply?: { questionId: string; answer: object }): Promise<Turn> {
    const query = `mutation ($cycleId: ID!, $knows: String, $questionId: ID, $answer: JSONObject) {
      result: agentTurn(cycleId: $cycleId, knows: $knows, questionId: $questionId, answer: $answer) { state questionId request } }`;
    return this.send(query, { cycleId, knows, ...reply });
  }

  /** Tries until the server answers. Any of these requests may arrive twice. */
  private async send<Result>(query: string, variables: object): Promise<Result> {
    const bodies = bodiesOf(query, variables);
    for (;;) {
      let [status, body]: [number?, Answer<Result>?] = [];
      for (const sent of bodies) {
        [status, body] = await this.post<Result>(sent);
        if (!body || body.errors?.length) break;
      }
      const [error] = body?.errors ?? [];
      const isLost = !body || error?.extensions?.code === 'INTERNAL';
      const how = status && status >= 500 ? ` (HTTP ${status})` : '';
      if (isLost !== this.isLost)
        this.say(isLost ? `${this.url.origin} does not answer${how}. Trying again.` : 'Connected again.');
      this.isLost = isLost;
      if (isLost) await setTimeout(RETRY_MS);
      else if (error?.extensions?.code === 'UNAUTHENTICATED')
        throw new AgentError('The server does not accept the key in CHAINPLAN_API_KEY. It may be revoked or expired.');
      else if (error) throw new AgentError(error.message, error.extensions?.code);
      else if (body?.data) return body.data.result;
      else throw new Error('The server answered with neither data nor an error.');
    }
  }

  /** Waits out the rate limit. There is no answer where the server was not reached, or failed. */
  private async post<Result>(body: string): Promise<[status?: number, answer?: Answer<Result>]> {
    for (;;) {
      const response = await fetch(new URL('/graphql', this.url), {
        method: 'POST',
        headers: { authorization: `Bearer ${this.key}`, 'content-type': 'application/json' },
        body,
        redirect: 'manual',
        signal: AbortSignal.timeout(TIMEOUT_MS),
      }).catch(() => undefined);
      const words = await response?.text().catch(() => undefined);
      if (!response || words === undefined || response.status >= 500) return [response?.status];
      if (response.status === 413)
        throw new AgentError(
          `A proxy before ${this.url.origin} refuses the size of a request (HTTP 413). It must allow 1 MB.`,
        );
      if (response.status !== 429) return [response.status, this.parse<Result>(words)];
      await setTimeout(1000 * Math.min(60, Number(response.headers.get('retry-after')) || 1));
    }
  }

  private parse<Result>(words: string): Answer<Result> {
    try {
      const body = JSON.parse(words) as Answer<Result>;
      if (body.data || body.errors?.length) return body;
    } catch {
      // It gets the same complaint as JSON of another kind.
    }
    throw new AgentError(`${this.url.origin} is not a Chainplan server.`);
  }
}
