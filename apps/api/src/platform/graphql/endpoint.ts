import { ApolloServer } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { expressMiddleware } from '@as-integrations/express5';
import { type Language, LANGUAGES, msg } from '@chainplan/tables';
import type { Request, RequestHandler } from 'express';
import {
  type DocumentNode,
  getOperationAST,
  type GraphQLSchema,
  Kind,
  NoSchemaIntrospectionCustomRule,
  parse,
  specifiedRules,
  validate,
} from 'graphql';
import { createHandler } from 'graphql-sse/lib/use/express';
import type { App } from '../app/app.js';
import { keepTalking, unbuffered } from '../http/keep-talking.js';
import { noteOn } from '../http/observe.js';
import { Refusal } from '../refusals/refusal.js';
import { Context } from './context.js';
import { heavyInThreads, type Weights } from './heavy.js';
import { LIMIT_RULES, MOST_TOKENS, requireAffordable } from './limits.js';
import { joinParts } from './request-parts.js';
import { UnderWay } from './under-way.js';

const TOO_MANY = new Refusal('RATE_LIMITED', msg('There are too many requests. Wait a moment.'));

/** /graphql: Apollo Server for queries and mutations, and server-sent events for subscriptions, under the same limits. */
export async function createEndpoint(
  app: App,
  schema: GraphQLSchema,
  weights: Weights,
): Promise<{ handle: RequestHandler; stop: () => Promise<void> }> {
  const { demo } = app.settings;
  const underWay = new UnderWay();
  const contexts = new WeakMap<Request, Context>();
  const contextOf = (request: Request): Context => {
    const context = contexts.get(request);
    if (!context) throw new Error('A request reached GraphQL before its caller was identified.');
    return context;
  };

  const apollo = new ApolloServer<Context>({
    schema,
    validationRules: LIMIT_RULES,
    parseOptions: { maxTokens: MOST_TOKENS },
    introspection: demo,
    hideSchemaDetailsFromClientErrors: !demo,
    includeStacktraceInErrorResponses: false,
    persistedQueries: false,
    stopOnTerminationSignals: false,
    plugins: [
      {
        requestDidStart: async () => ({
          async didResolveOperation({ document, request, contextValue }) {
            noteOn(contextValue.response).fields = rootFields(document, request.operationName);
            requireAffordable(schema, document, request.operationName, request.variables);
          },
          async willSendResponse({ errors, contextValue }) {
            if (errors) noteOn(contextValue.response).error = String(errors[0]?.extensions['code'] ?? 'BAD_REQUEST');
          },
        }),
      },
      heavyInThreads(schema, weights),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginCacheControlDisabled(),
    ],
  });
  await apollo.start();
  const answer = expressMiddleware(apollo, { context: async ({ req }) => contextOf(req) });

  const streamRules = [...specifiedRules, ...LIMIT_RULES, ...(demo ? [] : [NoSchemaIntrospectionCustomRule])];
  const stream = createHandler({
    ...underWay.executors,
    // No shared streams: each subscription is a request of its own, and is authorised like any other.
    authenticate: () => '',
    onSubscribe({ raw }, { query, variables, operationName }) {
      try {
        const document = parse(query as string, { maxTokens: MOST_TOKENS });
        const errors = validate(schema, document, streamRules);
        if (errors.length > 0) return { data: null, errors };
        const context = contextOf(raw);
        noteOn(context.response).fields = rootFields(document, operationName);
        requireAffordable(schema, document, operationName, variables);
        return { schema, document, operationName, variableValues: variables, contextValue: context as never };
      } catch (error) {
        return { data: null, errors: [error as never] };
      }
    },
  });

  const handle: RequestHandler = async (request, response, next) => {
    const note = noteOn(response.set('cache-control', 'no-store'));
    const language = (request.acceptsLanguages(...LANGUAGES) || 'en') as Language;
    const context = new Context(app, language, note.requestId, { request, response });
    await underWay.during(context.identify());
    const { person, actor } = context.caller;
    note.company = actor?.company.id;
    const wait = await underWay.during(app.rateLimits.requests.count(person?.id ?? actor?.id ?? request.ip ?? ''));
    if (wait) {
      note.error = TOO_MANY.code;
      response
        .status(429)
        .set('retry-after', String(wait))
        .json({ errors: [TOO_MANY.toGraphQL(context.language)] });
      return;
    }
    const refusal = await underWay.during(joinParts(request, context));
    if (refusal) {
      note.error = refusal.code;
      return void response.status(400).json({ errors: [refusal.toGraphQL(context.language)] });
    }
    contexts.set(request, context);
    // Only a POST of JSON, which no other site can make a browser send.
    if (request.method !== 'POST' || !request.is('json') || request.get('accept') !== 'text/event-stream') {
      if (actor) keepTalking(response);
      return void (await underWay.during(answer(request, response, next)));
    }
    if (response.closed) return;
    note.route = 'subscription';
    app.metrics.subscriptions.inc();
    response.once('close', () => app.metrics.subscriptions.dec());
    await stream(request, unbuffered(response));
  };
  return { handle, stop: () => underWay.ended().then(() => apollo.stop()) };
}

/** Of a valid document, so these are the schema's names and not the caller's. */
function rootFields(document: DocumentNode, operationName?: string | null): string[] {
  const selections = getOperationAST(document, operationName)?.selectionSet.selections ?? [];
  return selections.flatMap((selection) => (selection.kind === Kind.FIELD ? selection.name.value : []));
}
