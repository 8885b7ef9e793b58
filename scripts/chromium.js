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
export async function launchChromium(flags = [], downloadsPath = undefined) {
  // The headless shell takes a quarter less time than the whole browser.
  const onPath = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    process.env.PATH.split(path.delimiter).map((folder) => path.join(folder, name)),
  );
  const executablePath =
    process.env.CHROMIUM ??
    onPath.find((file) => fs.existsSync(file)) ??
    (await (await import('@sparticuz/chromium')).default.executablePath());
  return chromium.launch({ executablePath, downloadsPath, args: [...QUIET, ...flags] });
}
