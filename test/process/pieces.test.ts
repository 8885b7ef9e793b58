import { beforeAll, expect, test } from 'vitest';
import { Firm } from '../support/firm.js';
import { csv, Import } from '../support/imports.js';
import { useServer } from '../support/server.js';

const server = useServer();
let firm, stranger;
beforeAll(async () => void ([firm, stranger] = [await Firm.found(server, 'A'), await Firm.found(server, 'B')]));

const [FIRST, SECOND] = ['item,period,quantity\na,2026-01,5\n', 'a,2026-02,7\na,2026-03,9\n'];

async function upload() {
  const draft = await Import.ofSales(firm);
  const add = (text, more) =>
    firm.call('addImportFile', { importId: draft.importId, file: csv('s.csv', text), ...more });
  return { draft, add, sum: async () => (await draft.preview()).changes[0].quantity };
}

test('pieces with an offset count once, in any order and twice at once', async () => {
  const { add, sum } = await upload();
  await Promise.all([1, 2].map(() => add(SECOND, { offset: FIRST.length })));
  await expect(sum()).rejects.toThrow('"s.csv" lacks a piece at byte 0.');
  await add(FIRST, { offset: 0 });
  await add(SECOND, { offset: FIRST.length });
  await expect(add(FIRST.replace('5', '6'), { offset: 0 })).rejects.toMatchObject({ code: 'STALE' });
  await expect(add(SECOND, { offset: 3 })).rejects.toMatchObject({ code: 'STALE' });
  expect(await sum()).toBe(21);
});

test('pieces with a requestId count once for each name', async () => {
  const { add, sum } = await upload();
  for (const [text, requestId] of [
    [FIRST, 'a'],
    [SECOND, 'b'],
    [FIRST, 'a'],
    [SECOND, 'b'],
  ])
    await add(text, { requestId });
  expect(await sum()).toBe(21);
  await add(SECOND, { requestId: 'c' });
  expect(await sum()).toBe(37);
});

test('with neither, several lines that come again count once, and one line counts twice with a note', async () => {
  const { draft, add, sum } = await upload();
  for (const text of [FIRST, FIRST, SECOND, SECOND]) await add(text);
  expect(await sum()).toBe(21);
  for (const text of ['a,2026-04,1\n', 'a,2026-04,1\n']) await add(text);
  expect(await sum()).toBe(23);
  expect((await draft.preview()).notes).toContainEqual({ message: expect.stringContaining('same piece twice') });
});

test('a request in parts is carried out once, whole, and only for its sender', async () => {
  const body = Buffer.from(JSON.stringify({ query: '{ __typename }', variables: { x: 'ñ' } }));
  const middle = body.indexOf('ñ') + 1;
  const halves = [body.subarray(0, middle), body.subarray(middle)];
  const send = async (...positions) => {
    for (const position of positions)
      await firm.call('addRequestPart', { request: 'r', position, base64: halves[position].toString('base64') });
  };
  const join = async (client, count = 2) => {
    const request = { method: 'POST', body: JSON.stringify({ parts: { request: 'r', count } }) };
    const response = await client.fetch('/graphql', { ...request, headers: { 'content-type': 'application/json' } });
    const { data, errors } = await response.json();
    return data ?? errors[0].message;
  };
  const incomplete = 'Part of the request did not arrive. Try again.';
  await send(1, 0, 1);
  expect([await join(stranger), await join(firm), await join(firm)]).toEqual([
    incomplete,
    { __typename: 'Query' },
    incomplete,
  ]);
  await send(1);
  expect(await join(firm)).toBe(incomplete);
  await send(0);
  expect(await join(firm, 1)).toBe('The parts of the request do not make up JSON.');
  const beyond = await firm.refused('addRequestPart', { request: 'r', position: 100, base64: '' });
  expect(beyond.message).toBe('The request is larger than 16 MB.');
});
