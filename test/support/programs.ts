import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';

/** By command: the package that has it. */
const PACKAGES = {
  nginx: { conda: 'nginx', debian: 'nginx-light' },
  mailpit: { conda: 'mailpit' },
  pgbouncer: { debian: 'pgbouncer' },
  'firefox-esr': { debian: 'firefox-esr' },
  soffice: { debian: 'libreoffice-calc-nogui libreoffice-l10n-es' },
  age: { debian: 'age' },
};

const prefixOf = (command) => path.join(os.tmpdir(), `chainplan-${command}`);

function find(command, folders = process.env.PATH.split(path.delimiter)) {
  return [...folders, '/usr/sbin', path.join(prefixOf(command), 'bin')]
    .map((folder) => path.join(folder, command))
    .find((file) => fs.existsSync(file));
}

/** The path of a real program that a slow test needs. One that is missing is installed, from conda-forge or Debian. */
export function program(command) {
  const { conda, debian } = PACKAGES[command];
  const run = (name, ...args) =>
    execFileSync(name, args, { stdio: 'pipe', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } });
  if (!find(command) && conda && find('micromamba'))
    run('micromamba', 'create', '-qy', '-p', prefixOf(command), '--override-channels', '-c', 'conda-forge', conda);
  if (!find(command) && debian && find('apt-get') && process.getuid() === 0) {
    const patiently = ['-qq', '-o', 'DPkg::Lock::Timeout=200'];
    run('apt-get', ...patiently, 'update');
    run('apt-get', ...patiently, 'install', '-y', '--no-install-recommends', ...debian.split(' '));
  }
  const file = find(command);
  if (file) return file;
  const sources = [debian && `Debian's ${debian}`, conda && `conda-forge's ${conda}`].filter(Boolean);
  throw new Error(`This test needs ${command}. Install ${sources.join(' or ')}.`);
}

/** A port on loopback that is free now, for a program that cannot pick one itself. */
export async function freePort() {
  const server = net.createServer();
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}
