import fs from 'node:fs';
import path from 'node:path';

// A folder imports only from those that are listed before it, so no folders can form a circle.

const floor = (name, folders) => folders.split(' ').map((folder) => `${name}/${folder}`);

const API = [
  ...floor('platform', 'settings log refusals limits database metrics threads app queue mail http graphql'),
  ...floor(
    'core',
    'audit companies accounts sign-on notifications tables cycles data books plans exceptions runs solves agents',
  ),
  ...floor(
    'stages',
    'commitments definition chains months local-plan deals negotiation smaller-deals exchange orders trips execution changes performance private-mode reopening more-time',
  ),
  ...floor(
    'tools',
    'sales files forecasts start studies pools shadow documents explanations customer-orders reservations watching',
  ),
  ...floor('main', 'backups operator demo server'),
];

const WEB = [
  'language api navigation ui files grid drafts lines tables imports',
  'session account company shell cycle agents explanations commitments home',
  'definition data plan months shadow negotiation exchange documents changes orders benefits',
  'overview network forecasts sales start sourcing app',
].flatMap((row) => row.split(' '));

function foldersIn(root, depth) {
  const names = fs.readdirSync(root, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return names
    .filter(({ name }) => name !== 'generated')
    .flatMap(({ name }) =>
      depth === 1 ? name : foldersIn(path.join(root, name), depth - 1).map((inner) => `${name}/${inner}`),
    );
}

function inOrder(source, folders) {
  const root = path.join(import.meta.dirname, source);
  const unlisted = foldersIn(root, folders[0].split('/').length).filter((folder) => !folders.includes(folder));
  if (unlisted.length > 0) throw new Error(`Give ${unlisted.join(', ')} of ${source} a place in eslint.floors.js.`);
  const zones = folders.slice(0, -1).map((folder, i) => ({
    target: folder,
    from: folders.slice(i + 1),
    message: 'Imports go down only: see eslint.floors.js. Move the code down, or hand it in from above.',
  }));
  return { files: [`${source}/**`], rules: { 'import-x/no-restricted-paths': ['error', { basePath: root, zones }] } };
}

export const floors = [inOrder('apps/api/src', API), inOrder('apps/web/src', WEB)];
