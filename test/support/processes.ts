import { expect, vi } from 'vitest';
import { MAIN, start } from './command.js';

/** Starts the command with only these settings, on any free port. */
export function operate(args, environment, options) {
  const env = { PATH: process.env.PATH, PORT: '0', LOG_LEVEL: 'warn', ...environment };
  return start(process.execPath, [MAIN, ...args], { env, ...options });
}

/** Waits until a server or a worker is running, and adds its `url`. */
export async function ready(run) {
  await vi.waitUntil(() => run.stdout.includes('Ctrl-C') || run.child.exitCode !== null, {
    timeout: 180_000,
    interval: 50,
  });
  expect(run.child.exitCode, run.stderr).toBeNull();
  return Object.assign(run, { url: /http:\S+/.exec(run.stdout)[0] });
}

export function stop({ child, ended }) {
  child.kill('SIGTERM');
  return ended;
}

/** The value of one series, such as `name{label="x"}`. */
export async function metric({ url }, series) {
  const lines = (await (await fetch(`${url}/metrics`)).text()).split('\n');
  return Number(lines.find((line) => line.startsWith(`${series} `))?.slice(series.length) ?? 0);
}
