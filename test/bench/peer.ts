import fs from 'node:fs';
import path from 'node:path';
import { afterAll, expect } from 'vitest';
import { besideProject, MAIN, start } from '../support/command.js';
import { temporaryFolder } from '../support/server.js';
import { PRINT_PEAK_MEMORY, seconds } from './measure.js';

export const PEER_SECONDS = 120;
export const peerProgram = besideProject('yardstick/yardstick');
export const caseFile = (name) => besideProject(`cases/${name}.json`);
export const folder = temporaryFolder();
afterAll(() => fs.rmSync(folder, { recursive: true }));
export const percent = (fraction) => `${(100 * fraction).toFixed(2)}%`;

/** A whole process: the JSON that it prints, its seconds, and its peak memory if it tells it. */
export async function timed(program, ...args) {
  let ended;
  const took = await seconds(async () => (ended = await start(program, args).ended));
  return { ...JSON.parse(ended.stdout), took, megabytes: Number(ended.stderr.trim().split('\n').at(-1)) / 1024 };
}
export const ours = (...args) =>
  timed(process.execPath, '--import', PRINT_PEAK_MEMORY, MAIN, ...args.map(String), '--json');
export const peer = (file, limit = PEER_SECONDS) => timed(peerProgram, 'solve', file, String(limit));

/** The peer's own evaluator replays our plan. */
export async function expectSound(file, result) {
  fs.writeFileSync(path.join(folder, 'result.json'), JSON.stringify(result));
  expect((await start(peerProgram, ['check', file, path.join(folder, 'result.json')]).ended).status).toBe(0);
}
