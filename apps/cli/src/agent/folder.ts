import fs from 'node:fs';
import path from 'node:path';
import { type PlanView, type Snapshot, type Terms, viewsOf } from '@chainplan/cycle';
import { Lookup } from '@chainplan/lists';
import { type Evaluation, STATEMENT_LINES } from '@chainplan/planning';
import { writeFile, type WrittenSheet } from '@chainplan/sheets';
import type { CompanyData } from '@chainplan/tables';
import { printable } from '../output/format.js';
import { AgentError } from './server.js';

/** What a local plan was made from. The agent answers from this, whatever happens to the workbook or on the server. */
export interface Approved {
  terms: Terms;
  data: CompanyData;
  /** Absent until the server has taken the plan. */
  planId?: string;
}

/** What an agent keeps of one cycle, on the company's own machine. Only its owner can read it. */
export class Folder {
  constructor(readonly path: string) {
    try {
      fs.mkdirSync(path, { recursive: true, mode: 0o700 });
      fs.accessSync(path, fs.constants.W_OK);
    } catch (error) {
      throw new AgentError(
        `${path} cannot be written to (${(error as NodeJS.ErrnoException).code}). Give another --folder.`,
      );
    }
  }

  get approved(): Approved | undefined {
    const file = path.join(this.path, 'approved.json');
    return fs.existsSync(file) ? (JSON.parse(fs.readFileSync(file, 'utf8')) as Approved) : undefined;
  }

  keep(approved: Approved): void {
    this.write('approved.json', JSON.stringify(approved));
  }

  /** Called before the message is sent, so that nothing leaves unlogged. */
  log([title, ...details]: string[]): void {
    const lines = [`${new Date().toISOString()} ${title}`, ...details.map((line) => `  ${line}`)];
    fs.appendFileSync(path.join(this.path, 'sent.log'), `${lines.map(printable).join('\n')}\n`, { mode: 0o600 });
  }

  /** Returns the plan's profit. */
  writePlan(name: string, snapshot: Snapshot, code: string, evaluation: Evaluation): string {
    const view = new Lookup(viewsOf(snapshot, evaluation)).of(code);
    this.write(`${name}.json`, JSON.stringify(view, null, 1));
    this.write(`${name}.xlsx`, writeFile(name, sheetsOf(view), 'xlsx').bytes);
    return view.profit;
  }

  /** Whole or not at all. */
  private write(name: string, contents: string | Uint8Array): void {
    const file = path.join(this.path, name);
    fs.writeFileSync(`${file}.part`, contents, { mode: 0o600 });
    fs.renameSync(`${file}.part`, file);
  }
}

function sheetsOf({ periods, lines, loads, statement, profit }: PlanView): WrittenSheet[] {
  const hasRecipes = lines.some(({ recipe }) => recipe);
  const quantities = lines
    .filter((line) => line.quantities.some(Boolean))
    .map(
      ({
        kind,
        item,
        itemName,
        unit,
        site,
        resource,
        customer,
        partnerName,
        partnerSite,
        supplier,
        recipe,
        quantities,
      }) => [
        ...[
          kind.toLowerCase(),
          item,
          itemName,
          unit,
          site,
          resource,
          customer ?? partnerName ?? supplier ?? null,
          partnerSite,
        ],
        ...(hasRecipes ? [recipe ?? null] : []),
        ...quantities,
      ],
    );
  const measures = {
    regular: 'Regular time used',
    capacity: 'Regular time',
    overtime: 'Overtime used',
    overtimeCapacity: 'Overtime',
  };
  return [
    {
      name: 'Quantities',
      rows: [
        [
          'What',
          'Item',
          'Name',
          'Unit',
          'Site',
          'Resource',
          'Customer or partner',
          'Other end',
          ...(hasRecipes ? ['Recipe'] : []),
          ...periods,
        ],
        ...quantities,
      ],
    },
    {
      name: 'Loads',
      rows: [
        ['Site', 'Resource', 'What', ...periods],
        ...loads.flatMap((load) =>
          Object.entries(measures).map(([name, label]) => [
            load.site,
            load.resource,
            label,
            ...load[name as keyof typeof measures],
          ]),
        ),
      ],
    },
    {
      name: 'Profit statement',
      rows: [
        ['Line', ...periods, 'Total'],
        ...statement.map(({ line, amounts }) => [
          STATEMENT_LINES[line].en,
          ...amounts.map(Number),
          amounts.reduce((cents, amount) => cents + Math.round(100 * Number(amount)), 0) / 100,
        ]),
        ['Profit before compensation', ...periods.map(() => null), Number(profit)],
      ],
    },
  ];
}
