import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from './command.js';

export const FURNITURE_FILE = path.join(ROOT, 'examples/invented-furniture.json');
export const FURNITURE = JSON.parse(fs.readFileSync(FURNITURE_FILE, 'utf8'));
