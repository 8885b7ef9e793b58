import {
  collaborate,
  type Collaboration,
  type CollaborationProgress,
  SHARING_RULES,
  type SharingRule,
} from '@chainplan/planning';
import { collaboratePrivately, type PrivateCollaboration, whyNotPrivate } from '@chainplan/private';
import { type ChainCase, checkChainCase } from '@chainplan/tables';
import { type Command, Option } from 'commander';
import { collaborationReport } from '../output/collaboration-report.js';
import { describeSearch, money } from '../output/format.js';
import { caseCommand, type CaseOptions, runOnCase, sinceStart } from './case-command.js';

export function addCollaborate(program: Command): void {
  caseCommand(program, 'collaborate')
    .summary('compare planning alone with planning together, and share the gain')
    .description(
      'Finds what the companies earn alone and together, and the payments that leave each one better off. The time limit is for all steps together.',
    )
    .addOption(
      new Option('--rule <rule>', 'how the gain is shared (default: shapley, or equal with --private)').choices(
        SHARING_RULES,
      ),
    )
    .option('--private', 'give each company an agent that knows only its own part, and let them bargain')
    .action((path: string, options: CaseOptions & { rule?: SharingRule; private?: true }, command: Command) => {
      if (!options.private)
        return runOnCase<ChainCase, Collaboration>(path, options, {
          check: checkChainCase,
          compute: (chainCase, signal, progress) =>
            collaborate(chainCase, {
              ...sinceStart(options),
              signal,
              onProgress: (step) => progress.show(describeStep(step)),
            }),
          report: (chainCase, result) => collaborationReport(chainCase, result, options.language),
        });
      const obstacle = options.rule && whyNotPrivate(options.rule);
      if (obstacle) command.error(`error: ${obstacle.en}`);
      return runOnCase<ChainCase, PrivateCollaboration>(path, options, {
        check: checkChainCase,
        compute: (chainCase, enough, progress) =>
          collaboratePrivately(chainCase, {
            ...options,
            enough,
            onProgress: ({ round, gain }) =>
              progress.show(`Round ${round}${gain === undefined ? '' : `: the gain so far is ${money(gain)}`}`),
          }),
        report: (chainCase, result) => [
          ...collaborationReport(chainCase, result, options.language),
          `Private mode took ${result.rounds} rounds. Each agent knew only its own company's part.`,
        ],
      });
    });
}

function describeStep(progress: CollaborationProgress): string {
  switch (progress.step) {
    case 'baseline':
      return `Planning alone: round ${progress.round}`;
    case 'joint':
      return `Planning together${describeSearch(progress)}`;
    case 'sharing':
      return `Valuing groups: ${progress.done} of ${progress.of}`;
  }
}
