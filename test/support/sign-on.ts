import dgram from 'node:dgram';
import { once } from 'node:events';
import http from 'node:http';
import { operateSignOn } from '@chainplan/api';
import Provider from 'oidc-provider';
import { onTestFinished } from 'vitest';
import { Firm, PASSWORD } from './firm.js';

export const CLIENT = { clientId: 'chainplan-web.app', clientSecret: 'an~invented+secret/of:this%test' };

/** An HTTP server on loopback until the test ends. `requests` has what it was asked, and `handle` can be replaced. */
export async function listen(handle) {
  const site = { handle, requests: [] };
  const server = http.createServer((request, response) => {
    site.requests.push(`${request.url} ${JSON.stringify(request.headers)}`);
    site.handle(request, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return Object.assign(site, { url: `http://127.0.0.1:${server.address().port}` });
}

/**
 * Runs oidc-provider at a site. It takes any login as a subject and as its address, unless `site.people` has other
 * claims for it. Its login page is the test's own, because the package's loads a font from elsewhere.
 */
export function provide(site, redirectUri, { method = 'client_secret_basic', ...options } = {}) {
  site.people = {};
  const { clientId, clientSecret } = CLIENT;
  const provider = new Provider(site.url, {
    clients: [
      {
        client_id: clientId,
        client_secret: clientSecret,
        redirect_uris: [redirectUri],
        token_endpoint_auth_method: method,
      },
    ],
    clientAuthMethods: [method],
    claims: { email: ['email', 'email_verified'], profile: ['name'] },
    features: { devInteractions: { enabled: false } },
    ttl: { Interaction: 600, Session: 600, Grant: 600, AccessToken: 600, IdToken: 600 },
    findAccount: (_, sub) => ({
      accountId: sub,
      claims: () => ({ sub, email: sub, email_verified: true, name: 'Signed-on planner', ...site.people[sub] }),
    }),
    ...options,
  });
  const protocol = provider.callback();
  site.handle = async (request, response) => {
    if (!request.url.startsWith('/interaction/')) return protocol(request, response);
    const accountId = new URL(request.url, site.url).searchParams.get('login');
    if (accountId === null)
      return response
        .setHeader('content-type', 'text/html')
        .end(
          '<link rel="icon" href="data:,"><form><label>Login <input name="login"></label><button>Enter</button></form>',
        );
    if (!accountId) return provider.interactionFinished(request, response, { error: 'access_denied' });
    const grant = new provider.Grant({ accountId, clientId });
    grant.addOIDCScope('openid email profile');
    const result = { login: { accountId }, consent: { grantId: await grant.save() } };
    return provider.interactionFinished(request, response, result);
  };
  return site;
}

/** Starts a sign-on and logs in at the provider, where an empty login cancels. Returns the callback, not yet opened. */
export async function logIn(browser, login, args = { email: login }) {
  for (const name of browser.cookies.keys()) if (name.startsWith('_')) browser.cookies.delete(name);
  let url = await browser.call('startSingleSignOn', args);
  while (!url.startsWith(browser.url)) {
    const response = await browser.fetch(
      url.includes('/interaction/') ? `${url}?${new URLSearchParams({ login })}` : url,
    );
    if (!response.headers.has('location')) throw new Error(await response.text());
    url = new URL(response.headers.get('location'), url).href;
  }
  return url;
}

/** The path of the page that a callback leads to. */
export async function comeBack(browser, callback) {
  return (await browser.fetch(callback)).headers.get('location').replace(browser.url, '');
}

export async function signOn(browser, login, args) {
  return comeBack(browser, await logIn(browser, login, args));
}

export async function withPassword(server, email, step = 'signUp') {
  const person = Object.assign(new Firm(server.url), { email });
  await person.call(step, { name: 'Planner', email, password: PASSWORD });
  return person;
}

export function asOperator(server, work) {
  return operateSignOn({ DATABASE_URL: server.databaseUrl }, work);
}

/** A company whose admin has entered a provider and claimed the domain. Unless `waiting`, the operator has agreed to both. */
export async function companyAt(server, domain, { waiting, ...options } = {}) {
  const admin = await withPassword(server, `admin@${domain}`);
  const { id } = await admin.call('createCompany', { name: domain }, 'id');
  const site = provide(await listen(), (await admin.call('signOn', {}, 'redirectUri')).redirectUri, options);
  await admin.call('setSignOnProvider', { issuer: site.url, ...CLIENT });
  await admin.call('claimSignOnDomain', { domain });
  if (!waiting)
    await asOperator(server, (operator) => operator.approve(id, site.url, []).then(() => operator.verify(id, domain)));
  return { id, admin, site };
}

/** A name server on loopback, which knows one TXT record for each name in `texts`. */
export async function nameServer() {
  const [socket, texts, asked] = [dgram.createSocket('udp4'), {}, []];
  socket.on('message', (query, { port, address }) => {
    const labels = [];
    let at = 12;
    for (; query[at] > 0; at += query[at] + 1) labels.push(query.toString('latin1', at + 1, at + 1 + query[at]));
    asked.push(labels.join('.').toLowerCase());
    const text = texts[asked.at(-1)];
    const header = [query[0], query[1], 0x85, text ? 0x80 : 0x83, 0, 1, 0, text ? 1 : 0, 0, 0, 0, 0];
    const answer = text
      ? [0xc0, 12, 0, 16, 0, 1, 0, 0, 0, 0, 0, text.length + 1, text.length, ...Buffer.from(text)]
      : [];
    socket.send(Buffer.from([...header, ...query.subarray(12, at + 5), ...answer]), port, address);
  });
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  return { texts, asked, address: `127.0.0.1:${socket.address().port}`, stop: () => socket.close() };
}
