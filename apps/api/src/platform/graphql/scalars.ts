import { GraphQLScalarType } from 'graphql';
import { registerEnumType } from 'type-graphql';
import type { Prisma } from '../../generated/client.js';

export { GraphQLDateTimeISO as DateTime, GraphQLJSONObject as JsonObject } from 'graphql-scalars';

export type Amount = string | Prisma.Decimal;

export const Money = new GraphQLScalarType({
  name: 'Money',
  description: 'An amount in the chain\'s currency, as exact decimal text with two places, such as "-1234.50".',
  serialize: (amount) => (typeof amount === 'string' ? amount : (amount as Prisma.Decimal).toFixed(2)),
});

/** A GraphQL enum of these values; `memberSales` is written MEMBER_SALES. */
export function enumOf(name: string, values: readonly string[], description?: string): object {
  const members = Object.fromEntries(
    values.map((value) => [value.replace(/(?<=[a-z])(?=[A-Z])|-/g, '_').toUpperCase(), value]),
  );
  registerEnumType(members, { name, description });
  return members;
}
