import { ApolloArmor } from '@escape.tech/graphql-armor';
import { type DocumentNode, GraphQLError, type GraphQLSchema } from 'graphql';
import { type ComplexityEstimator, getComplexity } from 'graphql-query-complexity/cjs';

export const MOST_TOKENS = 3000;
const MOST_COST = 500_000;

/** Depth, aliases and directives. graphql-armor's own cost rule is off, because it does not see a page size given as a variable. */
export const { validationRules: LIMIT_RULES } = new ApolloArmor({
  maxDepth: { n: 10 },
  maxAliases: { n: 30 },
  costLimit: { enabled: false },
  maxTokens: { enabled: false },
  blockFieldSuggestion: { enabled: false },
}).protect();

/** Each field costs 1, times the size of every page that it lies in. */
const fieldsAtMost: ComplexityEstimator = ({ args, childComplexity }) =>
  1 + Math.max(1, (args['first'] as number | undefined) ?? 1) * childComplexity;

/** Throws for a valid document that could return too much. */
export function requireAffordable(
  schema: GraphQLSchema,
  query: DocumentNode,
  operationName?: string | null,
  variables?: Record<string, unknown> | null,
): void {
  let cost: number;
  try {
    cost = getComplexity({
      schema,
      query,
      operationName: operationName ?? undefined,
      variables: variables ?? {},
      estimators: [fieldsAtMost],
    });
  } catch (error) {
    throw new GraphQLError((error as Error).message, { extensions: { code: 'BAD_USER_INPUT', http: { status: 400 } } });
  }
  if (cost <= MOST_COST) return;
  throw new GraphQLError(`This could return ${cost} values, and the limit is ${MOST_COST}. Ask for smaller pages.`, {
    extensions: { code: 'TOO_COSTLY', http: { status: 400 } },
  });
}
