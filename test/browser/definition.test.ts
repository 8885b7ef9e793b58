import { expect, test } from 'vitest';
import { PHONE, useBrowser } from '../support/browser.js';
import { asChanges, FINISH, Firm, signUp, tokenOf } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { useServer } from '../support/server.js';

const server = useServer();
const visit = useBrowser(server);
const LANE = { seller: 'M', from: 'works', buyer: 'S', to: 'store', item: 'flour' };
const PATIENT = { timeout: 20_000 };

const setPrice = (firm, price) =>
  firm.revise('editDefinition', { changes: asChanges({ lanes: [{ ...LANE, price }] }) });
const signed = async (firm) => (await firm.cycle('members { signed }')).members.map((each) => each.signed);

async function openAs(client, address, options) {
  const visitor = await visit({ client, ...options });
  await visitor.open(address);
  return visitor;
}

test('a signature covers the terms that were read, on a phone', async () => {
  const { mill, shop } = await flourChain(server);
  await mill.revise('editDefinition', { changes: [{ table: 'LANES', remove: [LANE] }] });
  const manager = await openAs(shop, `/definition/?id=${shop.cycleId}`, PHONE);
  await manager.sees('It has no lanes yet');
  expect(await manager.page.getByRole('button', { name: 'Sign the definition' }).isDisabled()).toBe(true);
  await setPrice(mill, null);
  await manager.sees('has no price');
  await setPrice(mill, 410.5);
  await manager.sees('Price: 410.5');
  await manager.press('I have read these');

  await manager.press('Sign the definition');
  const page = manager.page.getByRole('dialog', { name: 'Sign the definition' });
  const price = await page.getByText('410.5 EUR/t').boundingBox();
  expect(price.x + price.width).toBeLessThan(PHONE.viewport.width);
  expect(price.y + price.height).toBeLessThan(PHONE.viewport.height / 2);
  await setPrice(mill, 900);
  await page.getByText('(was 410.5)').waitFor();
  await manager.checkScreen();
  await manager.press('Sign these terms');
  const stop = manager.page.getByRole('dialog', { name: 'This changed while you were reading' });
  await stop.getByText(/^Mill · .*Price: from 410.5 to 900$/).waitFor();
  expect(await signed(mill)).toEqual([false, false]);
  await manager.press('Go on with these changes');
  await expect.poll(() => signed(mill), PATIENT).toEqual([false, true]);

  await mill.revise('changeSettings', { input: { shortfallRate: 0.5 } });
  await manager.press('Sign the definition');
  await page.getByText('Changed since your company signed').waitFor();
  await page.getByText('(was 20%)').waitFor();
  expect(await page.locator('mark').allTextContents()).toEqual(['50']);
  await setPrice(mill, { '2027-01': 900, '2027-02': 950 });
  await page.getByText('Mar 2027: 950 EUR/t (was 900)').waitFor();
  expect(await page.locator('mark').allTextContents()).toEqual(['950\u00a0EUR/t', '950\u00a0EUR/t', '50']);
  await manager.press('Not now');
  await manager.press('History of changes');
  await manager.sees('Price: from 410.5 to 900');
  await manager.checkScreen();
});

test('unsaved rules and markets outlast what a partner does, and clashes are shown by field', async () => {
  const { mill, shop } = await flourChain(server);
  const planner = await openAs(mill, `/definition/?id=${mill.cycleId}&tab=rules`);
  const field = (label) => planner.page.getByLabel(label).last();
  const { id: invitationId } = await shop.step('invitePartner', { email: 'late@example.com' }, 'id');
  await planner.sees('An invited partner has to join');
  expect(await planner.page.getByRole('img', { name: 'Done' }).count()).toBe(0);
  await shop.call('revokeInvitation', { invitationId });
  await shop.revise('signDefinition');
  await planner.fill({ 'Charge for short deliveries': '20.0' });
  await planner.press('Save the rules');
  await expect.poll(() => field('Charge for short').inputValue(), PATIENT).toBe('20');
  expect(await signed(mill)).toEqual([false, true]);

  await planner.fill({ 'Charge for short deliveries': '150' });
  expect(await field('Charge for short').evaluate((input) => input.validationMessage)).toMatch('from 0% to 100%');
  await planner.fill({ 'Charge for short deliveries': '5', 'Minimum gain': '70', Exchange: '0' });
  await planner.press('Save the rules');
  await planner.sees('Exchange: It must be more than 0');
  await planner.fill({ Exchange: '' });
  await shop.revise('changeSettings', { input: { horizon: 4, minimumGain: 90 } });
  const third = await Firm.found(server, 'T', 'Third');
  await third.call('joinChain', { token: tokenOf(await shop.step('invitePartner', { email: third.email }, 'link')) });
  await planner.sees('Member: Third');
  await planner.page.getByRole('row', { name: /Minimum gain.*70.*90/ }).waitFor();
  await planner.checkScreen();
  await planner.fill({ 'Band around': 'ten' });
  await planner.press('Keep mine');
  expect(await field('Band around').evaluate((input) => input.validationMessage)).toMatch('Give a percentage');
  await planner.fill({ 'Band around': '' });
  await planner.press('Save the rules');
  await expect
    .poll(() => mill.cycle('horizon minimumGain shortfallRate'), PATIENT)
    .toEqual({ horizon: 4, minimumGain: 70, shortfallRate: 0.05 });
  await planner.page.locator('button[data-loading]').waitFor({ state: 'detached' });

  await planner.press('Shared markets');
  await planner.press('Share a market');
  await planner.fill({ Customer: 'town', 'Its cost': '7', 'Share of Shop': '2' });
  const shares = [
    { member: 'M', share: 3 },
    { member: 'S', share: 2 },
  ];
  await shop.revise('shareMarket', { input: { customer: 'town', item: 'flour', shortageCost: 8, shares } });
  await planner.page.getByRole('row', { name: /Its cost.*7.*8/ }).waitFor();
  await planner.checkScreen();
  await planner.press('Keep mine');
  await planner.press('Save');
  await expect
    .poll(() => mill.inCycle('sharedMarkets', 'shortageCost shares { member share }'), PATIENT)
    .toEqual([{ shortageCost: 7, shares }]);
  await planner.page.getByRole('dialog').waitFor({ state: 'detached' });
  await planner.press('All terms');
  await planner.sees('200 EUR/t');
  await planner.checkScreen();
});

test('a lane keeps its item in view, and an edit that the last signature overtook does not pass for a term', async () => {
  const { mill, firms } = await flourChain(server);
  const laptop = { viewport: { width: 1280, height: 800 } };
  const planner = await openAs(mill, `/definition/?id=${mill.cycleId}&tab=lanes`, laptop);
  await planner.type('Lanes', 0, { Price: '260' });
  expect(await (await planner.cell('Lanes', 0, 'Item')).getAttribute('data-pinned')).toBe('true');
  await FINISH.DEFINITION(firms);
  await planner.sees('Your changes are not saved');
  await planner.press('Discard');
  expect(await (await planner.cell('Lanes', 0, 'Price')).textContent()).toBe('200');
  await planner.press('Rules');
  const rule = planner.page.getByLabel('Periods to plan');
  expect(await rule.evaluate((input) => [input.matches(':disabled'), getComputedStyle(input).opacity])).toEqual([
    true,
    '1',
  ]);
});

test('a company and a chain are made once, and their names and currency can be corrected', async () => {
  const client = await signUp(server);
  const founder = await openAs(client, '/');
  const { page } = founder;
  await founder.fill({ 'Company name': 'Mil' });
  await page.getByRole('button', { name: 'Create the company' }).dblclick();
  await founder.press('Start a chain');
  await founder.fill({ 'Name of the chain': 'Flor', Currency: 'eru' });
  await founder.sees('No currency has this code');
  let isLost = false;
  await page.route('**/graphql', async (route) => {
    if (isLost || !route.request().postData().includes('CreateChain')) return route.continue();
    isLost = true;
    await route.fetch();
    await route.fulfill({ body: '' });
  });
  await founder.press('Create the chain');
  await founder.sees('The server does not answer');
  await page.getByRole('button', { name: 'Create the chain' }).dblclick();
  await founder.press('Correct');
  await founder.fill({ 'Name of the chain': 'Flour', Currency: 'eur' });
  await founder.checkScreen();
  await founder.press('Save');
  await founder.sees('Flour · EUR');
  await founder.follow('Company');
  await founder.press('Rename the company');
  await founder.fill({ 'Company name': 'Mill' });
  await founder.checkScreen();
  await founder.press('Save');
  await page.getByRole('heading', { name: 'Mill', exact: true }).waitFor();
  await founder.press('Planner');
  await page.getByRole('menuitem', { name: 'Your account' }).click();
  await page.getByRole('textbox', { name: 'Your name' }).fill('Founder');
  await founder.press('Save');
  await page.getByRole('button', { name: 'Founder' }).waitFor();
  expect((await client.call('me', {}, 'memberships { roles }')).memberships).toHaveLength(1);
  expect(await client.list('chains', {}, 'name')).toEqual([{ name: 'Flour' }]);
});

test('quick ticks save the right roles, and Home follows the role', async () => {
  const { mill } = await flourChain(server, 'LOCAL_PLAN');
  const person = await signUp(server, 'Colleague');
  const invitation = await mill.call('inviteColleague', { email: person.email, roles: ['MANAGER'] }, 'link');
  await person.call('joinCompany', { token: tokenOf(invitation) });
  const colleague = await openAs(person, '/');
  await colleague.sees('Waiting for a planner of your company: Mill founder. Waiting for Shop.');
  const task = colleague.page.getByRole('link', { name: 'Make and approve your plan' });
  expect(await task.count()).toBe(0);
  await colleague.checkScreen();

  const admin = await openAs(mill, '/company/');
  const tick = (role) => admin.page.getByLabel(`Colleague, ${role}`).click();
  let letThrough;
  const slow = new Promise((resolve) => (letThrough = resolve));
  await admin.page.route('**/graphql', async (route) => {
    if (route.request().postData().includes('ChangeRoles')) await slow;
    await route.continue();
  });
  await tick('Manager');
  await admin.sees('Not saved yet');
  await tick('Viewer');
  await tick('Planner');
  await tick('Viewer');
  letThrough();
  const roles = async () => (await person.call('me', {}, 'memberships { roles }')).memberships[0].roles;
  await expect.poll(roles, PATIENT).toEqual(['PLANNER']);
  await task.waitFor();
});

test('a second link counts, an invitation can be declined, and a company that left opens its data', async () => {
  const [{ mill, shop }, other] = [await flourChain(server), await flourChain(server)];
  await other.mill.step('correctChain', { input: { name: 'Second' } });
  const linkFrom = async (firm) => (await firm.step('invitePartner', { email: shop.email }, 'link')).link;
  await mill.step('removeMember', { code: 'S' });
  const visitor = await openAs(shop, await linkFrom(mill));
  await visitor.sees('“Chain”');
  await visitor.open(await linkFrom(other.mill));
  await visitor.sees('“Second”');
  await visitor.press('Decline the invitation');
  await visitor.press('Yes, go on');
  await visitor.sees('You have declined');
  await visitor.checkScreen();
  expect(await other.mill.list('invitations', {}, 'id')).toEqual([]);
  expect(await mill.list('invitations', {}, 'id')).toHaveLength(1);

  await visitor.follow('Home');
  await visitor.follow('Open your data');
  expect(await (await visitor.cell('Items', 0, 'Code')).textContent()).toBe('F50');
  await visitor.checkScreen();
  await visitor.follow('Home');
  await visitor.press('Notifications');
  await visitor.page.getByRole('link', { name: /no longer a member/ }).click();
  await visitor.cell('Items', 0, 'Code');
});
