import fs from 'node:fs';
import path from 'node:path';
import { chromium } from 'playwright-core';

const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** Chromium from CHROMIUM, else from the PATH, else the one that npm has installed. */
export async function launchChromium() {
  const onPath = process.env.PATH.split(path.delimiter).flatMap((folder) =>
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => path.join(folder, name)),
  );
  const executablePath =
    process.env.CHROMIUM ??
    onPath.find((file) => fs.existsSync(file)) ??
    (await (await import('@sparticuz/chromium')).default.executablePath());
  return chromium.launch({ executablePath, args: QUIET });
}
