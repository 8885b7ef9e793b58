import fs from 'node:fs';
import path from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { startAgent, writeTables } from '../support/agents.js';
import { asChanges, convene, FINISH, Firm } from '../support/firm.js';
import { freightChain } from '../support/freight.js';
import { IS_LONG } from '../support/long.js';
import { temporaryFolder, useServer } from '../support/server.js';

const server = useServer();
const home = temporaryFolder();
let agent;

afterAll(() => {
  agent?.child.kill('SIGKILL');
  fs.rmSync(home, { recursive: true });
});

test.runIf(IS_LONG)('a definition with a private member cannot be signed with carriage', async () => {
  const { mill, shop } = await freightChain(server);
  await mill.revise('choosePrivateMode', { isPrivate: true });
  await expect(shop.revise('signDefinition')).rejects.toThrow("cannot plan loads on another member's route");
});

// The shop sells 5 t a month. One trip of 100 for both months, and 10 for holding, saves 90 on two trips.
test.runIf(IS_LONG)('a private seller with its own trucks and two modes goes through a cycle', async () => {
  const firms = await Promise.all([Firm.found(server, 'M', 'Mill'), Firm.found(server, 'S', 'Shop')]);
  const [mill, shop] = firms;
  await convene(firms, { horizon: 2 });
  const items = [{ id: 'flour', unit: 't' }];
  const lane = { seller: 'M', from: 'works', buyer: 'S', to: 'store', item: 'flour', price: 200 };
  const lanes = ['express', 'road'].map((mode) => ({ ...lane, mode }));
  await mill.revise('editDefinition', { changes: asChanges({ items, lanes }) });
  await mill.revise('choosePrivateMode', { isPrivate: true });
  await shop.enter({
    items,
    sites: [{ id: 'store' }],
    stocks: [{ site: 'store', item: 'flour', holdingCost: 2 }],
    demands: [{ customer: 'town', item: 'flour', quantity: 5 }],
    outlets: [{ site: 'store', customer: 'town', item: 'flour', price: 300 }],
  });
  await FINISH.DEFINITION(firms);

  const outbound = { site: 'works', item: 'flour', partner: 'S', partnerSite: 'store' };
  writeTables(path.join(home, 'data'), {
    items,
    sites: [{ id: 'works' }],
    stocks: [{ site: 'works', item: 'flour', holdingCost: 1 }],
    operations: [{ site: 'works', item: 'flour', unitCost: 100 }],
    routes: [{ id: 'vans', vehicleCapacity: 10, tripCost: 100 }],
    outbound: [
      { ...outbound, mode: 'express', transportCost: 40 },
      { ...outbound, mode: 'road', route: 'vans', forecast: 5 },
    ],
  });
  const { secret } = await mill.call('createApiKey', { name: 'Agent', roles: ['PLANNER'] }, 'secret');
  agent = startAgent(server.url, secret, home);
  await shop.planAlone();
  await vi.waitFor(async () => expect(await mill.stage(), agent.stderr).toBe('EXCHANGE'), { timeout: 60_000 });
  await FINISH.EXCHANGE(firms);
  expect(Number((await shop.cycle('proposal { gain }')).proposal.gain)).toBeCloseTo(90, 0);
  await FINISH.NEGOTIATION(firms);
  expect((await agent.ended).status).toBe(0);
  await FINISH.EXECUTION(firms);
  await FINISH.PERFORMANCE(firms);
});
