import { describe, expect, test } from 'vitest';
import { PHONE, useBrowser } from '../support/browser.js';
import { Client } from '../support/client.js';
import { Firm, PASSWORD, signUp, tokenOf } from '../support/firm.js';
import { flourChain } from '../support/flour.js';
import { IS_LONG } from '../support/long.js';
import { addSecondFactor, codeOf } from '../support/second-factor.js';
import { useServer } from '../support/server.js';

describe.runIf(IS_LONG)('the account', () => {
  const server = useServer();
  const visit = useBrowser(server);
  const textOn = ({ page }) => page.locator('body').innerText();

  test('a company requires a second factor, and a colleague sets one up and signs in with it', async () => {
    const firm = await Firm.found(server, 'X', 'Harinas del Norte');
    const person = await signUp(server, 'Colleague');
    const invitation = await firm.call('inviteColleague', { email: person.email, roles: ['PLANNER'] }, 'link');
    await person.call('joinCompany', { token: tokenOf(invitation) });
    await addSecondFactor(firm);
    const [admin, colleague] = [
      await visit({ client: firm, viewport: { width: 1280, height: 800 } }),
      await visit({ client: person, ...PHONE }),
    ];
    for (const each of [colleague, admin]) await each.open('/company/');
    await colleague.sees(firm.email);
    await admin.press('Require a second factor');
    await admin.sees('Now without one: 1.');
    await admin.press('Yes, go on');
    await admin.sees('It is required');
    await admin.checkScreen();
    await colleague.sees('This company requires a second factor');
    expect(await textOn(colleague)).not.toContain(firm.email);
    await colleague.checkScreen();

    await colleague.follow('Set up a second factor');
    await colleague.page.getByRole('textbox', { name: 'Password' }).fill(PASSWORD);
    await colleague.press('Set up a second factor');
    await colleague.page.getByRole('img', { name: 'QR code' }).waitFor();
    await colleague.checkScreen();
    const key = (await colleague.page.locator('code').innerText()).replaceAll(' ', '');
    await colleague.fill({ Code: codeOf(key) });
    await colleague.press('Turn it on');
    await colleague.sees('They are shown only now');
    await colleague.comeBack();
    await colleague.checkScreen();
    const recovery = await colleague.page.locator('code').allInnerTexts();
    await colleague.press('I have saved them');
    await colleague.press('Renew the recovery codes');
    await colleague.fill({ Password: PASSWORD, Code: recovery[0] });
    await colleague.press('Yes, go on');
    await colleague.press('I have saved them');
    await colleague.sees('Recovery codes left: 10');
    await colleague.checkScreen();

    await colleague.press('Colleague');
    await colleague.page.getByRole('menuitem', { name: 'Sign out' }).click();
    await colleague.page.waitForURL(`${server.url}/`);
    await colleague.open('/company/');
    await colleague.fill({ Email: person.email, Password: PASSWORD });
    await colleague.press('Sign in');
    await colleague.fill({ Code: recovery[1] });
    await colleague.press('Sign in');
    await colleague.sees('unused recovery code');
    await colleague.checkScreen();
    await colleague.fill({ Code: codeOf(key, 1) });
    await colleague.press('Sign in');
    await colleague.sees(firm.email);
  });

  test('a new password takes the prices off another screen, even with edits on it', async () => {
    const { mill } = await flourChain(server);
    const second = new Client(server.url);
    await second.call('signIn', { email: mill.email, password: PASSWORD });
    const [left, owner] = [
      await visit({ client: second }),
      await visit({ client: mill, viewport: { width: 1280, height: 800 } }),
    ];
    await left.open(`/definition/?id=${mill.cycleId}&tab=lanes`);
    await left.type('Lanes', 0, { Price: 4321 });
    await owner.open('/account/');
    await owner.sees('End the session');
    await owner.checkScreen();
    await owner.press('Change your password');
    await owner.fill({ 'Present password': PASSWORD, 'New password': 'another long password' });
    await owner.page.getByRole('dialog').getByRole('button', { name: 'Save' }).click();
    await owner.sees('Your password is changed');
    await left.sees('Your session has ended');
    expect(await textOn(left)).not.toMatch(/flour|4,?321/i);
    await left.checkScreen();
    await owner.press('Change your address');
    await owner.fill({ 'New address': `new-${mill.email}` });
    await owner.page.getByRole('dialog').getByLabel('Password').fill('another long password');
    await owner.press('Ask for a link');
    await owner.sees(`Confirm new-${mill.email}`);
    await owner.checkScreen();
  });

  test.each([
    [
      'signing out',
      async (visitor) => (
        await visitor.press('X founder'),
        visitor.page.getByRole('menuitem', { name: 'Sign out' }).click()
      ),
    ],
    ['a minute of waiting', (visitor) => visitor.page.clock.fastForward(60_000)],
  ])('after a session has expired, %s clears the screen', async (_, step) => {
    const firm = await Firm.found(server, 'X');
    const visitor = await visit({ client: firm });
    await visitor.page.clock.install();
    await visitor.open('/company/');
    await visitor.sees('It is not required');
    await server.sql(
      'UPDATE "Session" SET "expiresAt" = now() WHERE "userId" = $1',
      (await firm.call('me', {}, 'id')).id,
    );
    await step(visitor);
    await visitor.sees('Forgot your password?');
    expect(await textOn(visitor)).not.toContain(firm.email);
  });
});
