import express, { type Response, Router } from 'express';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** The web app is exported as static files, and talks to the server only through /graphql. */
const PAGES = fileURLToPath(new URL('../../../../web/out', import.meta.url));
const NOT_FOUND = path.join(PAGES, '404.html');
const POLICY = 'content-security-policy';

export function pages(): Router {
  return Router()
    .use('/_next/static', express.static(path.join(PAGES, '_next/static'), { immutable: true, maxAge: '1y' }))
    .use(express.static(PAGES, { setHeaders: allowOwnScripts }))
    .use((_, response) => {
      allowOwnScripts(response, NOT_FOUND);
      response.status(404).sendFile(path.basename(NOT_FOUND), { root: PAGES });
    });
}

/** Next.js starts each page with inline scripts. The policy allows exactly those, by their hashes. */
function allowOwnScripts(response: Response, file: string): void {
  if (!file.endsWith('.html')) return;
  const hashes = [...fs.readFileSync(file, 'utf8').matchAll(/<script\b[^>]*>(.*?)<\/script>/gs)]
    .flatMap(([, script]) => script || [])
    .map((script) => `'sha256-${createHash('sha256').update(script).digest('base64')}'`);
  const policy = response.get(POLICY);
  if (!policy) throw new Error('A page is about to be served without a content security policy.');
  response.set(POLICY, policy.replace("script-src 'self'", ["script-src 'self'", ...hashes].join(' ')));
}
