import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startAgent, writeTables } from '../support/agents.js';
import { useBrowser } from '../support/browser.js';
import { FINISH } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { temporaryFolder, useServer } from '../support/server.js';

const server = useServer();
const visit = useBrowser(server);

test('a member chooses private mode, sees its agent connect, and watches the gain grow', async () => {
  const { mill, shop, firms } = await flourChain(server, 'DEFINITION', { input: { horizon: 1 } });
  const visitor = await visit({ client: mill });
  const open = (screen) => visitor.open(`/${screen}/?id=${mill.cycleId}`);
  await open('definition');
  await visitor.page.getByRole('switch', { name: 'Keep our data on our own machine' }).click();
  await visitor.sees('In private mode: Mill.');
  await FINISH.DEFINITION(firms);
  await open('plan');
  await visitor.sees('Not connected');
  await visitor.sees(`chainplan agent data.xlsx --server ${server.url}`);

  const home = temporaryFolder();
  writeTables(path.join(home, 'data'), {
    items: [{ id: 'flour', unit: 't' }],
    sites: [{ id: 'works' }],
    operations: [{ site: 'works', item: 'flour', unitCost: 100 }],
  });
  const { secret } = await mill.call('createApiKey', { name: 'Agent', roles: ['PLANNER'] }, 'secret');
  const agent = startAgent(server.url, secret, home);
  onTestFinished(async () => {
    agent.child.kill();
    await agent.ended;
    fs.rmSync(home, { recursive: true });
  });
  await shop.planAlone();
  await open('exchange');
  await visitor.press('Publish my plan');
  await shop.step('publishPlan');
  await visitor.press('Start the joint solve');
  await visitor.sees('The gain, round by round');
  await visitor.page.getByText('Connected', { exact: true }).waitFor();
  expect(await visitor.figure('The chain gains')).toBe('120.00');
  expect(await visitor.figure('The plan changes your profit by')).toBe('200.00');
  await visitor.checkScreen();
});
