import {
  type Collaboration,
  type CollaborationProgress,
  gainCurve,
  isNoPlan,
  type NoPlan,
  SHARING_RULES,
  type SharingRule,
  TimeBudget,
} from '@chainplan/planning';
import { collaboratePrivately, type PrivateCollaboration, whyNotPrivate } from '@chainplan/private';
import { type ChainCase, checkChainCase, msg } from '@chainplan/tables';
import { type Command, Option } from 'commander';
import { type Curve, curveReport } from '../output/changes-report.js';
import { collaborationReport } from '../output/collaboration-report.js';
import { dealsReport } from '../output/deals-report.js';
import { describeSearch, money, percent } from '../output/format.js';
import type { ProgressLine } from '../output/progress-line.js';
import { caseCommand, type CaseOptions, numberThatIs, runOnCase, sinceStart } from './case-command.js';
import { andDeals } from './deals.js';
import { collaborateUntil, orBriefly } from './interruption.js';

interface Options extends CaseOptions {
  rule?: SharingRule;
  private?: true;
  changes?: number;
  curve?: true;
  deals?: true;
}

type Result = Collaboration & { curve?: Curve };

/** Of the time limit. */
const PART_BEFORE_CURVE = 0.5;
const PART_BEFORE_DEALS = 0.7;

export function changesOption(): Option {
  return new Option('--changes <lanes>', 'the most lanes between members that may differ from the baseline').argParser(
    numberThatIs('of whole lanes, 0 or more', (lanes) => Number.isInteger(lanes) && lanes >= 0),
  );
}

export function addCollaborate(program: Command): void {
  caseCommand(program, 'collaborate')
    .summary('compare planning alone with planning together, and share the gain')
    .description(
      'Finds what the companies earn alone and together, and the payments that leave each one better off. The time limit is for all steps together. After Ctrl-C it takes a few seconds more, and prints what it has.',
    )
    .addOption(
      new Option('--rule <rule>', 'how the gain is shared (default: shapley, or equal with --private)').choices(
        SHARING_RULES,
      ),
    )
    .option('--private', 'give each company an agent that knows only its own part, and let them bargain')
    .addOption(changesOption().conflicts('private'))
    .addOption(
      new Option('--curve', 'also show the gain against the number of lanes that change').conflicts([
        'private',
        'changes',
      ]),
    )
    .addOption(
      new Option('--deals', 'also divide the gain into deals that can be signed separately').conflicts([
        'private',
        'changes',
        'curve',
      ]),
    )
    .action((path: string, options: Options, command: Command) => {
      if (!options.private)
        return runOnCase<ChainCase, Result>(path, options, {
          check: checkChainCase,
          compute: (chainCase, signal, progress) => withPooledData(chainCase, sinceStart(options), signal, progress),
          report: (chainCase, result) => [
            ...collaborationReport(chainCase, result, options.language),
            ...curveReport(result.curve ?? []),
            ...dealsReport(result, options.language),
          ],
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

async function withPooledData(
  chainCase: ChainCase,
  { curve: wantsCurve, deals: wantsDeals, timeLimit, ...options }: Options,
  signal: AbortSignal,
  progress: ProgressLine,
): Promise<Result | NoPlan> {
  const budget = new TimeBudget(timeLimit);
  const result = await collaborateUntil(chainCase, {
    ...options,
    signal,
    timeLimit: timeLimit && timeLimit * (wantsCurve ? PART_BEFORE_CURVE : wantsDeals ? PART_BEFORE_DEALS : 1),
    onProgress: (step) => progress.show(describeStep(step)),
  });
  const { solver, gap } = options;
  if (wantsDeals && !isNoPlan(result)) {
    progress.show('Looking for separate deals');
    return orBriefly({ signal, timeLimit: budget.left }, (limits) =>
      andDeals(chainCase, result, { solver, gap, ...limits }),
    );
  }
  if (!wantsCurve || isNoPlan(result)) return result;
  const warnings = [...result.warnings];
  const points = await orBriefly({ signal, timeLimit: budget.left }, (limits) =>
    gainCurve(chainCase, result.baseline.plan, result.joint, {
      ...{ solver, gap, ...limits, proveFor: limits.signal ? timeLimit : limits.timeLimit },
      onProgress: (fraction) => progress.show(`Changing fewer lanes: ${percent(fraction)}`),
      onCutShort: () =>
        warnings.push(msg('Time ended the search for the curve, so fewer lanes may earn more than it shows.')),
    }),
  );
  return {
    ...result,
    warnings,
    curve: points.map(({ changes, gain, proven, lanes }) => ({ changes, gain, proven, lanes })),
  };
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
