import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const MAIN = path.join(ROOT, 'apps/cli/dist/main.js');

/** Starts a program, and collects what it prints. `ended` resolves when it has. */
export function start(program, args, options = {}) {
  const child = spawn(program, args, { cwd: ROOT, ...options });
  const run = { child, stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'])
    child[stream].setEncoding('utf8').on('data', (chunk) => (run[stream] += chunk));
  run.ended = once(child, 'close').then(([status]) => ({ status, stdout: run.stdout, stderr: run.stderr }));
  return run;
}

export function chainplan(...args) {
  return start(process.execPath, [MAIN, ...args]).ended;
}

/** A file of other people's material, which may lie beside the project. Nothing if it does not. */
export function besideProject(relative) {
  const file = path.resolve(process.env.CHAINPLAN_SHARED ?? path.join(ROOT, '../shared'), relative);
  return fs.existsSync(file) ? file : undefined;
}
