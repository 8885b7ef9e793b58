import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { chainplan } from '../support/command.js';
import { IS_LONG } from '../support/long.js';
import { temporaryFolder } from '../support/server.js';
import { THREE_BUYERS } from '../support/three-buyers.js';

test.runIf(IS_LONG)(
  '--changes lists the lanes, and --curve the gain for each number',
  { timeout: 60_000 },
  async () => {
    const file = path.join(temporaryFolder(), 'case.json');
    fs.writeFileSync(file, JSON.stringify(THREE_BUYERS));
    onTestFinished(() => fs.rmSync(path.dirname(file), { recursive: true }));
    const run = (...options) => chainplan('collaborate', file, ...options);

    const { stdout } = await run('--changes', '1');
    expect(stdout).toContain('that change: 1, of at most 1. That earns 70% of the 200.00 found without a limit.');
    expect(stdout).toMatch(/works +shop +widget +0 +20 +20/);
    expect((await run('--curve')).stdout).toMatch(/1 +140\.00 +70% +yes\n +2 +200\.00 +100% +yes/);
    expect(await run('--changes', '1.5')).toMatchObject({ status: 2, stderr: expect.stringContaining('whole lanes') });
    expect(await run('--changes', '1', '--private')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("cannot be used with option '--private'"),
    });
  },
);
