import { type ApolloServerPlugin, HeaderMap } from '@apollo/server';
import {
  type DocumentNode,
  type FormattedExecutionResult,
  type GraphQLSchema,
  TypeInfo,
  visit,
  visitWithTypeInfo,
} from 'graphql';
import { type Actor, identityOf } from '../app/actor.js';
import type { App } from '../app/app.js';
import { noteOn } from '../http/observe.js';
import { logFault } from '../log/log.js';
import { notNow } from '../refusals/refusal.js';
import { ThreadLost, threadOutOfMemory, type Threads } from '../threads/threads.js';
import type { Context } from './context.js';
import { FAULT } from './guard.js';
import type { Operation } from './operation.js';
import { type Permission, ROLES_WITH } from './permissions.js';

/** Which operations compute, and on how much. */
export interface Weights {
  /** Any other mutation of a company may, if only by ending a stage. */
  lightMutations: readonly string[];
  /** Any other query only hands out what is stored. */
  heavyQueries: readonly string[];
  /** For heavy queries that most chains have no use for: whether one could find anything for this company. */
  mayFind: Partial<Record<string, (actor: Actor) => Promise<boolean>>>;
  sizeOf: (app: App, companyId: string) => Promise<number>;
}

/** So a request that brings a large chain's data counts as large before that is stored. */
const BYTES_TO_A_DECISION = 50;

/** Hands a whole operation to a thread, if it computes and its caller is in a large chain. */
export function heavyInThreads(schema: GraphQLSchema, weights: Weights): ApolloServerPlugin<Context> {
  const heavyIn = heavyFields(schema, weights);
  return {
    requestDidStart: async () => ({
      async responseForOperation({ document, source, request: { operationName, variables }, contextValue: context }) {
        const { app, caller, language, requestId } = context;
        const { actor, person } = caller;
        if (!actor || !app.threads || heavyIn(document).length === 0) return null;
        const sent = Number(context.request.get('content-length') ?? 0) / BYTES_TO_A_DECISION;
        // Without the database the fields fail, and say so in their own way.
        const stored = await weights.sizeOf(app, actor.company.id).catch(() => 0);
        if (sent + stored < app.settings.largeChain) return null;
        const mayFind = heavyIn(document).map((name) => weights.mayFind[name]?.(actor).catch(() => true) ?? true);
        if (!(await Promise.all(mayFind)).includes(true)) return null;
        const operation = { source, operationName, variables, person, language, requestId };
        const singleResult = await answer(app, app.threads, { ...operation, identity: identityOf(actor) });
        if (singleResult.errors) noteOn(context.response).error = String(singleResult.errors[0]?.extensions?.['code']);
        return { http: { headers: new HeaderMap() }, body: { kind: 'single', singleResult } };
      },
    }),
  };
}

async function answer({ settings }: App, threads: Threads, operation: Operation): Promise<FormattedExecutionResult> {
  try {
    return JSON.parse((await threads.run('operation', operation)) as string) as FormattedExecutionResult;
  } catch (error) {
    logFault('the thread of a request', error, { requestId: operation.requestId });
    const refusal = error instanceof ThreadLost && error.isOutOfMemory ? notNow(threadOutOfMemory(settings)) : FAULT;
    return { errors: [refusal.toGraphQL(operation.language).toJSON()], data: null };
  }
}

/** A document's heavy fields. None if another has to stay with its request, as signing in does. */
function heavyFields(
  schema: GraphQLSchema,
  { lightMutations, heavyQueries }: Weights,
): (document: DocumentNode) => string[] {
  const [queries, mutations] = [schema.getQueryType(), schema.getMutationType()];
  const unknown = [
    ...heavyQueries.filter((name) => !queries?.getFields()[name]),
    ...lightMutations.filter((name) => !mutations?.getFields()[name]),
  ];
  if (unknown.length > 0) throw new Error(`The schema has no ${unknown.join(', ')}.`);

  function weigh(document: DocumentNode): string[] {
    const types = new TypeInfo(schema);
    const heavy = new Set<string>();
    let stays = false;
    const Field = (): void => {
      const [parent, field] = [types.getParentType(), types.getFieldDef()];
      if (!field || field.name === '__typename' || (parent !== queries && parent !== mutations)) return;
      const isOfCompany = (field.extensions['requires'] as Permission) in ROLES_WITH;
      const computes =
        parent === queries ? heavyQueries.includes(field.name) : isOfCompany && !lightMutations.includes(field.name);
      if (computes) heavy.add(field.name);
      else stays ||= parent === mutations;
    };
    visit(document, visitWithTypeInfo(types, { Field }));
    return stays ? [] : [...heavy];
  }
  // Apollo Server keeps the documents that it has parsed.
  const known = new WeakMap<DocumentNode, string[]>();
  return (document) => {
    const heavy = known.get(document) ?? weigh(document);
    known.set(document, heavy);
    return heavy;
  };
}
