import type { Response } from 'express';

/** Proxies give up on a server that is silent for 30 or 60 seconds. */
const SILENCE_MS = 25_000;
/** After so many spaces the proxy may give up, as the work may be stuck. */
const MOST_SPACES = 24;

/** Asks a proxy to pass on what is written at once. */
export function unbuffered(response: Response): Response {
  return response.set('x-accel-buffering', 'no');
}

/** While a JSON answer takes long, sends a space ahead of it now and then. Its status is then 200, whatever follows. */
export function keepTalking(response: Response): void {
  let spaces = 0;
  const timer = setInterval(() => {
    const isAnswering = spaces === 0 && response.headersSent;
    if (isAnswering || response.writableEnded || response.closed || spaces === MOST_SPACES) return clearInterval(timer);
    if (spaces++ === 0) {
      unbuffered(response).type('json').flushHeaders();
      // Whoever writes the answer still sets its headers, which would throw now.
      response.setHeader = () => response;
    }
    response.write(' ');
  }, SILENCE_MS);
  response.once('close', () => clearInterval(timer));
}
