import { describe, expect, test } from 'vitest';
import { PHONE, useBrowser } from '../support/browser.js';
import { IS_LONG } from '../support/long.js';
import { useServer } from '../support/server.js';
import { asOperator, CLIENT, companyAt, listen, provide, withPassword } from '../support/sign-on.js';

describe.runIf(IS_LONG)('single sign-on in a browser', () => {
  const server = useServer();
  const visit = useBrowser(server);

  async function logInAt(site, visitor, login) {
    await visitor.fill({ Login: login });
    await visitor.press('Enter');
    await visitor.page.waitForURL(`${server.url}/**`);
    visitor.faults = visitor.faults.filter((fault) => !fault.startsWith(site.url));
  }

  test('an admin sets it up and requires it, and a colleague signs on from an invitation', async () => {
    const bakery = await companyAt(server, 'bakery.example');
    const client = await withPassword(server, 'admin@mill.example');
    const { id } = await client.call('createCompany', { name: 'Mill' }, 'id');
    const admin = await visit({ client, viewport: { width: 1280, height: 800 } });
    await admin.open('/company/?tab=sign-on');
    const site = provide(await listen(), await admin.page.getByText('/auth/callback/').textContent());
    await admin.fill({ Issuer: site.url, 'Client ID': CLIENT.clientId, 'Client secret': CLIENT.clientSecret });
    await admin.press('Save');
    await admin.sees('Ask whoever runs this server to approve');
    await expect.poll(() => admin.page.getByLabel('Client secret').inputValue()).toBe('');
    await admin.fill({ Domain: 'mill.example' });
    await admin.press('Add the domain');
    await admin.sees('_chainplan.mill.example');
    await admin.checkScreen();
    await asOperator(server, (operator) =>
      operator.approve(id, site.url, []).then(() => operator.verify(id, 'mill.example')),
    );
    await admin.press('Use single sign-on');
    await logInAt(site, admin, client.email);
    await admin.press('Require single sign-on');
    await admin.press('Yes, go on');
    await admin.sees('Single sign-on is required');
    await admin.checkScreen();

    const byPassword = await visit({ client: await withPassword(server, client.email, 'signIn'), ...PHONE });
    await byPassword.open();
    await byPassword.sees('requires its own single sign-on');
    await byPassword.checkScreen();

    client.cookies = new Map((await admin.page.context().cookies()).map(({ name, value }) => [name, value]));
    const { link } = await client.call('inviteColleague', { email: 'ana@mill.example', roles: ['PLANNER'] }, 'link');
    const ana = await visit(PHONE);
    await ana.open(link);
    await ana.press('Use single sign-on');
    await ana.press('Go to my provider');
    site.people.ana = { email: undefined };
    await logInAt(site, ana, 'ana');
    await ana.sees('Your provider did not send your email address');
    await ana.checkScreen();
    await ana.press('Close');
    expect(ana.page.url()).toBe(link);
    site.people.ana = { email: 'ana@mill.example' };
    await ana.press('Use single sign-on');
    await ana.press('Go to my provider');
    await ana.press('Accept the invitation');
    await ana.page.waitForURL(`${server.url}/`);
    expect(await client.list('colleagues', {}, 'email')).toContainEqual({ email: 'ana@mill.example' });
    expect(site.requests.join()).not.toContain(link.split('#')[1]);

    const baker = await visit();
    await baker.open();
    await baker.fill({ Email: 'baker@bakery.example' });
    await baker.press('Use single sign-on');
    await baker.press('Go to my provider');
    await baker.page.waitForURL(`${bakery.site.url}/**`);
    await logInAt(bakery.site, baker, 'baker@bakery.example');
    await baker.sees('Welcome');
  });
});
