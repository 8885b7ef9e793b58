import { exportModel } from '@chainplan/planning';
import { readCase, readPath } from '@chainplan/sheets';
import { CaseError, checkChainCase, msg } from '@chainplan/tables';
import type { Command } from 'commander';
import { extensionOf, writeOne } from '../output/files.js';
import { choicesOf, type ReadingOptions, reportBadInput, warn, withReadingOptions } from './reading.js';

export function addExport(program: Command): void {
  withReadingOptions(program.command('export'))
    .summary("write a chain's model for another solver")
    .argument('<case>', 'a JSON file, a workbook or a folder of CSVs')
    .argument('<out>', 'an .mps or .lp file')
    .action(async (from: string, to: string, options: ReadingOptions) => {
      const format = extensionOf(to).slice(1);
      if (format !== 'mps' && format !== 'lp')
        return reportBadInput(to, new CaseError([{ cause: msg('Its name must end in .mps or .lp.') }]));
      const write = async (): Promise<Uint8Array> => {
        const reading = await readCase(await readPath(from), choicesOf(options));
        warn(reading.notes);
        return exportModel(checkChainCase(reading.case), format);
      };
      const bytes = await write().catch((error) => reportBadInput(from, error));
      if (bytes) await writeOne(to, bytes).catch((error) => reportBadInput(to, error));
    });
}
