import { describe, expect, test } from 'vitest';
import { PHONE, useBrowser, useFirefox } from '../support/browser.js';
import { IS_LONG } from '../support/long.js';
import { useServer } from '../support/server.js';

const BROWSERS = { Chromium: useBrowser, ...(IS_LONG && { Firefox: useFirefox }) };
const [MILL, SHOP] = ['Ñandú "S.A."', '<script>alert(1)</script>'];

async function signUp(visitor, email, company) {
  await visitor.fill({ 'Your name': 'Founder', Email: email, Password: 'a long password' });
  await visitor.checkScreen();
  await visitor.press('Sign up');
  await visitor.fill({ 'Company name': company });
  await visitor.checkScreen();
  await visitor.press('Create the company');
}

async function enter(visitor, table, rows) {
  await visitor.press(table);
  for (const [i, row] of rows.entries()) await visitor.type(table, i, row);
  await visitor.save();
}

async function goThroughSixStages(visit) {
  const [mill, shop] = [await visit(), await visit()];

  await mill.open();
  await mill.press('Create an account');
  await signUp(mill, 'mill@example.com', MILL);
  await mill.press('Start a chain');
  await mill.fill({
    'Name of the chain': 'Flour',
    'First period': '2027-01',
    'Periods to plan': '3',
    Currency: 'eur',
    'Short code': 'MILL',
  });
  await mill.checkScreen();
  await mill.press('Create the chain');
  await mill.fill({ 'Partner’s email': 'shop@example.com' });
  await mill.press('Invite');
  await shop.open(await mill.page.locator('code').textContent());
  await mill.checkScreen();
  await shop.sees(`${MILL} invites your company`);
  await signUp(shop, 'shop@example.com', SHOP);
  await shop.fill({ 'Short code': 'SHOP' });
  await shop.press('Accept the invitation');

  // Definition
  await mill.sees(SHOP);
  await enter(mill, 'Items', [{ Code: 'flour', Unit: 't' }]);
  await enter(mill, 'Lanes', [
    { Seller: 'MILL', From: 'works', Buyer: 'SHOP', To: 'store', Item: 'flour', Price: 200 },
  ]);
  await mill.checkScreen();
  await mill.press('Sign the definition');
  await mill.press('Sign these terms');
  await mill.page.getByRole('img', { name: 'Done' }).waitFor();
  await shop.follow('Agree on the definition');
  await shop.page.getByRole('img', { name: 'Done' }).waitFor();
  await shop.press('Sign the definition');
  await shop.press('Sign these terms');

  // Local plan
  for (const [visitor, business] of [
    [mill, 'We make things'],
    [shop, 'We sell to customers'],
  ]) {
    await visitor.follow('Make and approve your plan');
    await visitor.sees('Before you can plan');
    await visitor.follow('Enter your data');
    await visitor.press('Add them for me');
    await visitor.page.getByText(business).click();
  }
  expect(await shop.page.getByRole('button', { name: 'Operations' }).count()).toBe(0);
  await enter(mill, 'Operations', [{ Site: 'works', Item: 'flour', 'Unit cost': 100 }]);
  await enter(mill, 'Stocks', [{ Site: 'works', Item: 'flour', 'Holding cost': 1 }]);
  await enter(mill, 'Sales to partners', [{ Forecast: 8 }]);
  await enter(shop, 'Stocks', [{ Site: 'store', Item: 'flour', 'Holding cost': 1 }]);
  await shop.press('Import');
  await shop.drop('Demand.csv', 'Customer;Item;Quantity\ntown;flour;5,0\nfarms;flour;2\n');
  await shop.press('Apply');
  await shop.page.getByRole('dialog').waitFor({ state: 'detached' });
  await shop.press('Outlets');
  await (await shop.cell('Outlets', 0, 'Site')).click();
  await shop.paste('store\ttown\tflour\t300\r\nstore\tfarms\tflour\t160\r\n');
  await shop.save();
  await shop.checkScreen();
  for (const visitor of [mill, shop]) {
    await visitor.follow('On to your plan');
    await visitor.press('Solve “Main”');
    await visitor.press('Approve plan 1');
    await visitor.sees('Approved');
  }
  await shop.checkScreen();

  // Exchange
  for (const visitor of [mill, shop]) {
    await visitor.follow('Publish and solve together');
    await visitor.press('Publish my plan');
  }
  await mill.sees('the buyer plans to order 15 t, and you forecast 24 t');
  await mill.checkScreen();
  await mill.press('Start the joint solve');

  // Negotiation
  for (const visitor of [mill, shop]) await visitor.follow('Answer the proposal');
  expect(
    await Promise.all(['The chain gains', 'You are better off by', 'You receive'].map((name) => shop.figure(name))),
  ).toEqual(['360.00', '180.00', '420.00']);
  await shop.page.getByRole('textbox', { name: 'Comment', exact: true }).fill('<img src=x onerror=alert(1)> agreed');
  await shop.press('Send the comment');
  await mill.sees('<img src=x onerror=alert(1)> agreed');
  for (const visitor of [mill, shop]) await visitor.press('Accept proposal 1');

  // Execution: one tonne is short.
  for (const visitor of [mill, shop]) await visitor.follow('Carry out the orders');
  await mill.press('Tick all that are due');
  await mill.press('Confirm (1)');
  await mill.page.getByRole('button', { name: 'Dispatch (0)' }).waitFor();
  await mill.fill({ 'Quantity for': '6' });
  await mill.checkScreen();
  await mill.press('Dispatch (1)');
  await shop.press('Tick all that are due');
  await shop.press('Receive (1)');
  await shop.sees('In part');
  const close = async (visitor) => (await visitor.press('Close the firm periods'), visitor.press('Yes, go on'));
  await close(shop);
  await shop.sees('1 more leave than exist');
  await shop.type('Production, purchases and sales', 0, { Actual: 1 });
  await shop.press('Save actuals');
  await shop.sees('1 t in fact, against 2 t planned');
  for (const visitor of [shop, mill]) await close(visitor);

  // Performance, for the shop on a phone.
  await shop.page.setViewportSize(PHONE.viewport);
  for (const visitor of [mill, shop]) {
    await visitor.follow('Review the settlement');
    await visitor.sees(`${MILL} pays 180.00 EUR to ${SHOP}`);
    await visitor.checkScreen();
    await visitor.press('Sign the settlement');
  }
  await mill.sees('Signed by all members.');
  const { Payments } = await mill.download(mill.page.getByRole('button', { name: 'Export', exact: true }).first());
  expect(Payments[1]).toEqual([MILL, SHOP, 180]);
  await mill.follow('Home');
  await mill.sees('Cycle 2');
  await mill.checkScreen();
}

describe.each(Object.keys(BROWSERS))('in %s', (name) => {
  const visit = BROWSERS[name](useServer());

  test('two new companies go from sign-up through all six stages, by clicking and typing', { timeout: 400_000 }, () =>
    goThroughSixStages(visit),
  );
});
