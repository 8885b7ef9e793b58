import { readFile } from 'node:fs/promises';
import { type ChainCase, checkChainCase } from '@chainplan/tables';

export async function example(name: string): Promise<ChainCase> {
  return checkChainCase(
    JSON.parse(await readFile(new URL(`../../../../../examples/${name}.json`, import.meta.url), 'utf8')),
  );
}
