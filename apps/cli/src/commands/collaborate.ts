import {
  collaborate,
  type Collaboration,
  type CollaborationProgress,
  SHARING_RULES,
  type SharingRule,
} from '@chainplan/planning';
import { type ChainCase, checkChainCase } from '@chainplan/tables';
import { type Command, Option } from 'commander';
import { collaborationReport } from '../output/collaboration-report.js';
import { describeSearch } from '../output/format.js';
import { caseCommand, type CaseOptions, runOnCase } from './case-command.js';

export function addCollaborate(program: Command): void {
  caseCommand(program, 'collaborate')
    .summary('compare planning alone with planning together, and share the gain')
    .description(
      'Finds what the companies earn alone and together, and the payments that leave each one better off. The time limit is for all steps together.',
    )
    .addOption(new Option('--rule <rule>', 'how the gain is shared').choices(SHARING_RULES).default('shapley'))
    .action((path: string, options: CaseOptions & { rule: SharingRule }) =>
      runOnCase<ChainCase, Collaboration>(path, options, {
        check: checkChainCase,
        compute: (chainCase, signal, progress) =>
          collaborate(chainCase, { ...options, signal, onProgress: (step) => progress.show(describeStep(step)) }),
        report: collaborationReport,
      }),
    );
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
