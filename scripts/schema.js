// Writes the GraphQL schema that the server serves into the committed file, from which the web app takes its types.
import fs from 'node:fs';
import { prepare } from './prepare.js';

await prepare({ pages: false });
const { printSchema, lexicographicSortSchema } = await import('graphql');
const { createSchema } = await import('../apps/api/dist/main/server/schema.js');
fs.writeFileSync(
  new URL('../apps/api/schema.graphql', import.meta.url),
  `${printSchema(lexicographicSortSchema(createSchema()))}\n`,
);
