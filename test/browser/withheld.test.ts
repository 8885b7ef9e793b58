import { expect, test } from 'vitest';
import { PHONE, useBrowser } from '../support/browser.js';
import { runTo } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { IS_LONG } from '../support/long.js';
import { useServer } from '../support/server.js';
import { chainOfTwoRounds, shortOfTime } from '../support/short-of-time.js';

const server = useServer();
const visit = useBrowser(server);

test.runIf(IS_LONG)('a manager reads why no money moves, lowers the minimum, and gets the gain', async () => {
  const { mill, firms } = await flourChain(server, 'NEGOTIATION', { settings: { minimumGain: 400 } });
  const visitor = await visit({ client: mill, ...PHONE });
  const open = (screen, more = '') => visitor.open(`/${screen}/?id=${mill.cycleId}${more}`);
  await open('negotiation');
  await visitor.sees('not above the agreed minimum');
  await visitor.sees('Planning together would gain 360.00');
  await visitor.checkScreen();
  await visitor.press('Reopen the definition');
  await visitor.press('Yes, go on');
  await visitor.sees('There is no proposal yet');

  await open('definition', '&tab=rules');
  await visitor.fill({ 'Minimum gain': '300' });
  await visitor.press('Save the rules');
  await expect.poll(async () => (await mill.cycle('minimumGain')).minimumGain).toBe(300);
  await runTo(firms, 'NEGOTIATION');
  await open('negotiation');
  expect(await visitor.figure('The chain gains')).toBe('360.00');
});

test.runIf(IS_LONG)('a planner gives a local plan more time, and then a proposal, though a reply is lost', async () => {
  const { mill, firms } = await chainOfTwoRounds(server, 'LOCAL_PLAN');
  const datasetId = (await mill.dataset()).id;
  await shortOfTime(server, mill, () => mill.solve('startLocalSolve', { datasetId }));
  const visitor = await visit({ client: mill, ...PHONE });
  const open = (screen) => visitor.open(`/${screen}/?id=${mill.cycleId}`);
  await open('plan');
  await visitor.sees('for up to 10 min');
  await visitor.checkScreen();
  await visitor.press('Give it more time');
  await visitor.sees('2,000.00');

  await runTo(firms, 'EXCHANGE');
  await shortOfTime(server, mill, () => runTo(firms, 'NEGOTIATION'));
  await open('negotiation');
  await visitor.sees('More time would help');
  await visitor.checkScreen();
  await visitor.losesReplyTo('GiveMoreTime', async () => {
    await visitor.press('Give it more time');
    await visitor.sees('Accept proposal 2');
  });
  expect(await visitor.figure('The chain gains')).toBe('356.00');
});
