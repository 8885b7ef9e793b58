import { randomUUID, timingSafeEqual } from 'node:crypto';
import { type RequestHandler, type Response, Router } from 'express';
import type { App } from '../app/app.js';
import { whyNotReady } from '../app/health.js';
import { hashOf } from '../app/secrets.js';
import { log } from '../log/log.js';
import { isLoopback } from '../settings/settings.js';

/** What the log says of a request. Nothing that a user wrote goes in: no path, variable or operation name. */
export interface RequestNote {
  requestId: string;
  route: 'graphql' | 'subscription' | 'other';
  /** Root fields of the schema. */
  fields?: string[];
  company?: string;
  error?: string;
}

export function noteOn(response: Response): RequestNote {
  return response.locals as RequestNote;
}

/** Gives each request an id, or keeps a proxy's, and logs and counts it when it ends. */
export function observeRequests({ metrics }: App): RequestHandler {
  return (request, response, next) => {
    const began = performance.now();
    const requestId = /^[\w-]{8,64}$/.exec(request.get('x-request-id') ?? '')?.[0] ?? randomUUID();
    const note = Object.assign(noteOn(response), { requestId, route: 'other' } satisfies RequestNote) as RequestNote;
    response.set('x-request-id', requestId).once('close', () => {
      const [ms, status] = [performance.now() - began, response.statusCode];
      if (note.route !== 'subscription') metrics.requests.observe({ route: note.route, status }, ms / 1000);
      if (note.error) metrics.errors.inc({ code: note.error });
      log.info({ ...note, method: request.method, status, ms: Math.round(ms) }, 'Request');
    });
    next();
  };
}

/** Liveness does not ask the database, because restarting this process would not bring that back. */
export function probes(app: App): Router {
  const { metrics, settings } = app;
  const { metricsToken, publicUrl, host } = settings;
  const say = (response: Response, status: number, words: string): void =>
    void response.status(status).type('text').send(`${words}\n`);
  const mayReadMetrics = (authorization = ''): boolean =>
    metricsToken
      ? timingSafeEqual(Buffer.from(hashOf(authorization)), Buffer.from(hashOf(`Bearer ${metricsToken}`)))
      : isLoopback(host) && !publicUrl;
  return Router()
    .get('/healthz', (_, response) => say(response, 200, 'alive'))
    .get('/readyz', async (_, response) => {
      const why = await whyNotReady(app);
      say(response, why ? 503 : 200, why ?? 'ready');
    })
    .get('/metrics', async (request, response) => {
      if (!mayReadMetrics(request.get('authorization')))
        return say(response, 401, 'Send CHAINPLAN_METRICS_TOKEN as a bearer token.');
      response.set('content-type', metrics.registry.contentType).end(await metrics.registry.metrics());
    });
}
