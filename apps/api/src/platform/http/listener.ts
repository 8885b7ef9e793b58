import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import type { Settings } from '../settings/settings.js';
import { StartError } from '../settings/start-error.js';

/** How long requests that are under way get to finish when the server stops. */
const DRAIN_MS = 20_000;
/** Longer than a proxy keeps an idle connection, so that it never sends on one that is just closing. */
const KEEP_ALIVE_MS = 95_000;

/** The port. Until it has its routes it is alive, but not ready. */
export class Listener {
  routes: http.RequestListener = ({ url }, response) =>
    response.writeHead(url === '/healthz' ? 200 : 503, { 'retry-after': '2' }).end('Chainplan is starting.\n');
  private readonly underWay = new Set<http.ServerResponse>();
  private readonly server = http.createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, (request, response) => {
    this.underWay.add(response.once('close', () => this.underWay.delete(response)));
    this.routes(request, response);
  });

  static async open({ host, port }: Settings): Promise<Listener> {
    const listener = new Listener();
    await once(listener.server.listen(port, host), 'listening').catch(({ code }: NodeJS.ErrnoException) => {
      if (code === 'EADDRNOTAVAIL') throw new StartError('CHAINPLAN_HOST is not an address of this machine.');
      throw new StartError(
        `Port ${port} ${code === 'EADDRINUSE' ? 'is already in use' : 'may not be used by this account'}; set PORT to another one.`,
      );
    });
    return listener;
  }

  get url(): string {
    const { address, port } = this.server.address() as net.AddressInfo;
    const host = ['0.0.0.0', '::'].includes(address) ? '127.0.0.1' : net.isIPv6(address) ? `[${address}]` : address;
    return `http://${host}:${port}`;
  }

  /** Takes no new requests, and finishes those under way. Subscriptions are cut, so that their clients connect anew. */
  async stop(): Promise<void> {
    const { server, underWay } = this;
    if (!server.listening) return;
    const closed = once(server.close(), 'close');
    const began = performance.now();
    const sweep = (): void => {
      for (const response of underWay) if (response.req.headers.accept === 'text/event-stream') response.destroy();
      if (underWay.size === 0 || performance.now() - began > DRAIN_MS) server.closeAllConnections();
      else server.closeIdleConnections();
    };
    const timer = setInterval(sweep, 20);
    await closed;
    clearInterval(timer);
  }
}
