import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';

export const lockFileOf = (cluster: string): string => path.join(cluster, 'postmaster.pid');

/**
 * The id of the PostgreSQL process that has this cluster, whether or not it answers. Its lock file alone does not
 * tell: that outlives a crash, comes along in a copy of the folder, and may name a number that another process has now.
 */
export async function postmasterOf(cluster: string): Promise<number | undefined> {
  try {
    const [first, folder = '', , port] = fs.readFileSync(lockFileOf(cluster), 'utf8').split(/\r?\n/);
    const pid = Number(first);
    if (!(pid > 0) || fs.realpathSync(folder) !== fs.realpathSync(cluster)) return undefined;
    const isAlive =
      process.platform === 'linux'
        ? fs.readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes(folder)
        : process.kill(pid, 0) && (await freePort(Number(port))) !== Number(port);
    return isAlive ? pid : undefined;
  } catch {
    return undefined;
  }
}

/** The one that is wanted, if it is free, and else any. */
export async function freePort(wanted = 0): Promise<number> {
  const probe = net.createServer().listen(wanted, '127.0.0.1');
  try {
    await once(probe, 'listening');
  } catch (error) {
    if (wanted === 0) throw error;
    return freePort();
  }
  const { port } = probe.address() as net.AddressInfo;
  await once(probe.close(), 'close');
  return port;
}
