import { type Language, LANGUAGES } from '@chainplan/tables';
import express, { type ErrorRequestHandler, type Express, type RequestHandler, type Response } from 'express';
import helmet from 'helmet';
import { signOnCallback } from '../../core/sign-on/flow.js';
import { CALLBACKS } from '../../core/sign-on/providers.js';
import type { App } from '../../platform/app/app.js';
import { fullDiskBehind } from '../../platform/app/health.js';
import { createEndpoint } from '../../platform/graphql/endpoint.js';
import { MOST_REQUEST_MB } from '../../platform/graphql/request-parts.js';
import { noteOn, observeRequests, probes } from '../../platform/http/observe.js';
import { pages } from '../../platform/http/pages.js';
import { logFault } from '../../platform/log/log.js';
import { createSchema } from './schema.js';
import { WEIGHTS } from './weights.js';

export interface Routes {
  routes: Express;
  stop: () => Promise<void>;
}

export async function serverRoutes(app: App): Promise<Routes> {
  const endpoint = await createEndpoint(app, createSchema(), WEIGHTS);
  // In any other mode, Express's last resort answers with a stack trace.
  const routes = express().set('env', 'production').set('trust proxy', app.settings.proxies);
  // Mantine sets inline styles.
  const directives = {
    styleSrc: ["'self'", "'unsafe-inline'"],
    fontSrc: ["'self'"],
    frameAncestors: ["'none'"],
    upgradeInsecureRequests: null,
  };
  routes.use(helmet({ contentSecurityPolicy: { directives }, strictTransportSecurity: app.url.startsWith('https:') }));
  routes.use(probes(app), observeRequests(app));
  routes.all('/graphql', fromOwnPages(app), express.json({ limit: `${MOST_REQUEST_MB}mb` }), endpoint.handle);
  routes.get(`${CALLBACKS}/:key`, signOnCallback(app));
  routes.use(pages(), answerFullDisk(app), answerFault);
  return { routes, stop: endpoint.stop };
}

export async function workerRoutes(app: App): Promise<Routes> {
  return { routes: express().use(helmet(), probes(app), answerFault), stop: async () => undefined };
}

/** A browser names the site whose page sends a request. Programs name none. */
function fromOwnPages({ url }: App): RequestHandler {
  return (request, response, next) => {
    noteOn(response).route = 'graphql';
    const origin = request.get('origin');
    const isOwn = !origin || origin === url || (URL.canParse(origin) && new URL(origin).host === request.get('host'));
    if (isOwn) next();
    else refuse(response, 403, 'FORBIDDEN', `A page of another site may not call this server. Open ${url}.`);
  };
}

/** For a fault that comes before any field, such as in reading the session. */
function answerFullDisk(app: App): ErrorRequestHandler {
  return (error: { expose?: boolean }, request, response, next) => {
    const refusal = !error.expose && !response.headersSent && fullDiskBehind(app, error);
    if (!refusal) return next(error);
    logFault('a request', error, { requestId: noteOn(response).requestId });
    refuse(response, 500, refusal.code, refusal.text[(request.acceptsLanguages(...LANGUAGES) || 'en') as Language]);
  };
}

const answerFault: ErrorRequestHandler = (error: { status?: unknown; expose?: boolean }, _, response, _next) => {
  // Express marks the errors that are the caller's. Other libraries' errors may have a status too, and not a number.
  const status = error.expose && typeof error.status === 'number' ? error.status : 500;
  if (status >= 500) logFault('a request', error, { requestId: noteOn(response).requestId });
  if (response.headersSent) response.destroy();
  else if (status >= 500) refuse(response, status, 'INTERNAL', 'Something went wrong on the server.');
  else if (status === 413) refuse(response, status, 'BAD_REQUEST', `The request is larger than ${MOST_REQUEST_MB} MB.`);
  else refuse(response, status, 'BAD_REQUEST', 'The request cannot be read.');
};

function refuse(response: Response, status: number, code: string, message: string): void {
  noteOn(response).error = code;
  response.status(status).json({ errors: [{ message, extensions: { code } }] });
}
