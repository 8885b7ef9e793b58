import { fileURLToPath } from 'node:url';
import { toNodeHandler } from 'better-auth/node';
import express, { type ErrorRequestHandler, type Express } from 'express';
import helmet from 'helmet';
import { SINGLE_SIGN_ON_CALLBACK } from '../accounts/auth.js';
import { createEndpoint } from '../graphql/endpoint.js';
import type { App } from './app.js';
import { logFault } from './log.js';

/** The web app is exported as static files, and talks to the server only through /graphql. */
const PAGES = fileURLToPath(new URL('../../../web/out', import.meta.url));
const MOST_REQUEST_MB = 16;

export async function createRoutes(app: App): Promise<{ routes: Express; stop: () => Promise<void> }> {
  const endpoint = await createEndpoint(app);
  const routes = express();
  // Next.js starts each page with inline scripts, and Mantine sets inline styles.
  const directives = {
    scriptSrc: ["'self'", "'unsafe-inline'"],
    styleSrc: ["'self'", "'unsafe-inline'"],
    fontSrc: ["'self'"],
    upgradeInsecureRequests: null,
  };
  routes.use(helmet({ contentSecurityPolicy: { directives }, strictTransportSecurity: app.url.startsWith('https:') }));
  routes.get('/readyz', async (_, response) => {
    const ready = await app.db.$queryRaw`SELECT 1`.then(
      () => true,
      () => false,
    );
    response
      .status(ready ? 200 : 503)
      .type('text')
      .send(ready ? 'ready\n' : 'The database does not answer.\n');
  });
  routes.all('/graphql', express.json({ limit: `${MOST_REQUEST_MB}mb` }), endpoint.handle);
  if (app.settings.oidc) routes.get(SINGLE_SIGN_ON_CALLBACK, toNodeHandler(app.auth));
  routes.use('/_next/static', express.static(`${PAGES}/_next/static`, { immutable: true, maxAge: '1y' }));
  routes.use(express.static(PAGES));
  routes.use((_, response) => response.status(404).sendFile('404.html', { root: PAGES }));
  routes.use(answerFault);
  return { routes, stop: endpoint.stop };
}

const answerFault: ErrorRequestHandler = (error: { status?: number }, _, response, next) => {
  if (response.headersSent) return next(error);
  const { status = 500 } = error;
  if (status >= 500) logFault('a request', error);
  const message =
    status === 413
      ? `The request is larger than ${MOST_REQUEST_MB} MB.`
      : status < 500
        ? 'The request cannot be read.'
        : 'Something went wrong on the server.';
  response
    .status(status)
    .json({ errors: [{ message, extensions: { code: status < 500 ? 'BAD_REQUEST' : 'INTERNAL' } }] });
};
