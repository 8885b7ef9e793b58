// Builds the tarball, and prints its path: npm run package -- --pack-destination FOLDER
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import './assemble.js';
import { NPM } from './prepare.js';

const { values } = parseArgs({ options: { 'pack-destination': { type: 'string' } } });
const { INIT_CWD = '.', npm_config_pack_destination = '.' } = process.env;
const folder = path.resolve(INIT_CWD, values['pack-destination'] ?? npm_config_pack_destination);
fs.mkdirSync(folder, { recursive: true });
const [npm, ...args] = [...NPM, 'pack', '--ignore-scripts', '--loglevel=error', '--pack-destination', folder];
const name = execFileSync(npm, args, { cwd: path.dirname(import.meta.dirname), encoding: 'utf8' });
console.log(path.join(folder, name.trim().split('\n').at(-1)));
