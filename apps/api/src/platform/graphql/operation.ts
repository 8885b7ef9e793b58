import type { Language } from '@chainplan/tables';
import { execute, type FormattedExecutionResult, type GraphQLError, type GraphQLSchema, parse } from 'graphql';
import { actorFor, type Identity } from '../app/actor.js';
import type { App } from '../app/app.js';
import type { Person } from '../app/caller.js';
import { Context } from './context.js';

/** A query or mutation that has passed all checks but the fields' own, as it goes to a thread. */
export interface Operation {
  source: string;
  operationName?: string | undefined;
  variables?: Record<string, unknown> | undefined;
  identity: Identity;
  person?: Person | undefined;
  language: Language;
  requestId: string;
}

/** Gives the answer as JSON, which is the quickest form to hand to another thread. */
export async function executeOperation(app: App, schema: GraphQLSchema, operation: Operation): Promise<string> {
  const { source, operationName, variables, identity, person, language, requestId } = operation;
  const contextValue = new Context(app, language, requestId);
  contextValue.caller = { person, actor: actorFor(app, identity) };
  const document = parse(source);
  const { data, errors } = await execute({ schema, document, operationName, variableValues: variables, contextValue });
  return JSON.stringify({ errors: errors?.map(withCode), data } satisfies FormattedExecutionResult);
}

/** As Apollo Server gives it. */
function withCode(error: GraphQLError): ReturnType<GraphQLError['toJSON']> {
  return { ...error.toJSON(), extensions: { code: 'INTERNAL_SERVER_ERROR', ...error.extensions } };
}
