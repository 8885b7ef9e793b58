import fs from 'node:fs';
import { expect, test } from 'vitest';
import { Client } from '../support/client.js';
import { useServer } from '../support/server.js';

const server = useServer({ demo: 'cement' });

function remember(value, variables) {
  for (const [name, inner] of Object.entries(value ?? {})) {
    if (typeof inner === 'object') remember(inner, variables);
    else variables[name] = inner;
  }
}

test('every example of the API guide runs', async () => {
  const examples = [
    ...fs.readFileSync(new URL('../../docs/api.md', import.meta.url), 'utf8').matchAll(/```graphql\n(.*?)```/gs),
  ].map(([, source]) => source);
  const variables = {};
  let client = new Client(server.url);
  for (const example of examples) {
    const answers = example.startsWith('subscription')
      ? client.stream(example, variables)
      : [await client.send(example, variables)];
    for await (const { data, errors } of answers) {
      expect(errors, example).toBeUndefined();
      remember(data, variables);
      if (!['QUEUED', 'RUNNING'].includes(variables.status)) break;
    }
    if (variables.secret) client = new Client(server.url, { authorization: `Bearer ${variables.secret}` });
  }
  expect(variables).toMatchObject({
    stage: 'NEGOTIATION',
    status: 'DONE',
    gain: expect.stringMatching(/^115\d{6}\.\d\d$/),
  });
});

test('the demo allows introspection', async () => {
  expect((await new Client(server.url).send('{ __type(name: "Money") { kind } }')).data).toEqual({
    __type: { kind: 'SCALAR' },
  });
});
