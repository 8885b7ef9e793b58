// Gathers in dist/ what an installed Chainplan runs. npm also runs this, as `prepare`, to install from a git URL.
// The layout is the checkout's, so that paths between the parts hold. The libraries that they need are repeated in the
// root's package.json, because npm reads that before it builds anything.
import fs from 'node:fs';
import path from 'node:path';
import './build.js';

const ROOT = path.dirname(import.meta.dirname);
const DIST = path.join(ROOT, 'dist');
const PACKAGES = fs.readdirSync(path.join(ROOT, 'packages')).map((name) => `packages/${name}`);
const PARTS = [...PACKAGES, 'apps/api', 'apps/cli'];
const filesIn = (folder) => fs.readdirSync(path.join(ROOT, folder), { recursive: true });

function write(file, contents) {
  fs.mkdirSync(path.dirname(path.join(DIST, file)), { recursive: true });
  fs.writeFileSync(path.join(DIST, file), contents, { mode: contents.startsWith('#!') ? 0o755 : 0o644 });
}

/** The parts are not packages of their own once installed, so they import each other by path. */
function withPaths(file) {
  return fs
    .readFileSync(path.join(ROOT, file), 'utf8')
    .replace(/^\/\/# sourceMappingURL=.*$/m, '')
    .replace(/(?<=from |import\()'@chainplan\/(\w+)'/g, (_, name) => {
      const part = PARTS.find((each) => each.endsWith(`/${name}`));
      return `'${path.posix.relative(path.posix.dirname(file), `${part}/dist/index.js`)}'`;
    });
}

fs.rmSync(DIST, { recursive: true, force: true });
for (const part of PARTS) {
  const { type, version, imports } = JSON.parse(fs.readFileSync(path.join(ROOT, part, 'package.json'), 'utf8'));
  write(`${part}/package.json`, JSON.stringify({ type, version, imports }));
  // By the sources, since the compiler leaves the output of a deleted one behind.
  for (const source of filesIn(`${part}/src`)) {
    const file = path.posix.join(part, 'dist', ...source.replace(/\.ts$/, '.js').split(path.sep));
    if (file.endsWith('.js') && fs.existsSync(path.join(ROOT, file))) write(file, withPaths(file));
  }
}
const demoCases = filesIn('examples')
  .filter((name) => name.startsWith('cement') || name === 'invented-juice.json')
  .map((name) => `examples/${name}`);
for (const asIs of ['apps/web/out', 'locales', 'prisma/migrations', ...demoCases])
  fs.cpSync(path.join(ROOT, asIs), path.join(DIST, asIs), { recursive: true });
