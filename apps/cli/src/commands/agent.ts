import path from 'node:path';
import { hasSome } from '@chainplan/lists';
import { type Command, InvalidArgumentError } from 'commander';
import { Attendance } from '../agent/attendance.js';
import { Folder } from '../agent/folder.js';
import { AgentError, type OwnChain, Server } from '../agent/server.js';
import { EXIT } from '../exit-status.js';
import { printable } from '../output/format.js';
import { choicesOf, complain, type ReadingOptions, reportBadInput, withReadingOptions } from './reading.js';

interface AgentOptions extends ReadingOptions {
  server: URL;
  chain?: string;
  folder: string;
}

export function addAgent(program: Command): void {
  withReadingOptions(program.command('agent'))
    .summary("take part in a cycle while your company's data stays on this machine")
    .description(
      'Plans on your workbook, approves that plan, and answers the server until a plan is agreed. It sends only shared quantities and changes of profit. The API key, with the role of planner, is read from CHAINPLAN_API_KEY.',
    )
    .argument('<workbook>', "your company's tables, as a workbook or a folder of CSVs")
    .requiredOption('--server <url>', 'such as https://plan.example.com', asServer)
    .option('--chain <name>', 'its name or id, if you are a private member of several')
    .option('--folder <path>', 'for your plans, and the log of what is sent', 'chainplan-agent')
    .action(async (workbook: string, options: AgentOptions) => {
      try {
        await attend(workbook, options);
      } catch (error) {
        if (!(error instanceof AgentError)) return reportBadInput(workbook, error);
        complain(error.message.split('\n'));
        process.exitCode = error.code === 'NO_PLAN' ? EXIT.noPlan : EXIT.badInput;
      }
    });
}

function asServer(given: string): URL {
  const url = URL.canParse(given) ? new URL(given) : undefined;
  const isLocal = ['localhost', '127.0.0.1', '[::1]'].includes(url?.hostname ?? '');
  if (url && (url.protocol === 'https:' || (url.protocol === 'http:' && isLocal))) return url;
  throw new InvalidArgumentError('It must start with https://, unless the server is on this machine.');
}

async function attend(workbook: string, options: AgentOptions): Promise<void> {
  const key = process.env['CHAINPLAN_API_KEY']?.trim();
  if (!key || !/^[!-~]+$/.test(key))
    throw new AgentError('Set CHAINPLAN_API_KEY to an API key of your company, with the role of planner.');
  const say = (news: string): void => console.log('%s', news.split('\n').map(printable).join('\n'));
  const server = new Server(options.server, key, say);
  const { name, currentCycle } = chosenChain(await server.chains(), options.chain);
  const { id: cycleId, number } = currentCycle;
  const folder = new Folder(path.join(options.folder, `cycle-${number}-${cycleId.slice(-8)}`.replace(/[^\w-]/g, '')));
  say(`${name}, cycle ${number}. Your plans and the log of what is sent go to ${folder.path}.`);
  folder.log([
    `Connected to ${options.server.origin}`,
    'Each request carries the API key and ids that the server gave. Those that only ask for work are not listed.',
  ]);
  await new Attendance({ server, folder, cycleId, workbook, choices: choicesOf(options), say }).run();
}

function chosenChain(chains: OwnChain[], wanted?: string): OwnChain {
  const own = chains.filter(({ currentCycle }) =>
    currentCycle.members.some(({ isMe, isPrivate }) => isMe && isPrivate),
  );
  if (own.length === 0)
    throw new AgentError(
      "Your company is in private mode in no chain. Choose it in a cycle's definition, under Partners.",
    );
  const chosen = own.filter(({ id, name }) => wanted === undefined || wanted === id || wanted === name);
  if (hasSome(chosen) && chosen.length === 1) return chosen[0];
  throw new AgentError(
    ['Give one of these with --chain:', ...own.map(({ id, name }) => `  ${name} (${id})`)].join('\n'),
  );
}
