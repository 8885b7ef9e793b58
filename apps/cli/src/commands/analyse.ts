import { analyse, type Analysis, ANALYSIS_GAP, type AnalysisStep, type Shock } from '@chainplan/planning';
import { type ChainCase, checkChainCase } from '@chainplan/tables';
import type { Command } from 'commander';
import { analysisReport } from '../output/analysis-report.js';
import { caseCommand, type CaseOptions, numberThatIs, runOnCase } from './case-command.js';

interface StressOptions {
  demand?: number;
  siteOut?: string;
  /** Its length is checked before anything is solved. */
  laneOut?: [from: string, to: string, item?: string, mode?: string];
  routeOut?: string;
  during?: string[];
}

/** Some twenty solves at this gap could take hours on a hard case. */
const SECONDS = 60;

const STEPS: Record<AnalysisStep, string> = {
  plan: 'Solving',
  gain: 'Planning alone',
  weighed: 'Weighing the worst outcomes',
  stress: 'Stressing the plan',
  perfectInformation: 'Solving each scenario',
  stochasticSolution: 'Planning for the mean demand',
  tradeOff: 'Weighing the worst outcomes',
  expansions: 'Trying more capacity',
};

export function addAnalyse(program: Command): void {
  caseCommand(program, 'analyse', { gap: ANALYSIS_GAP, timeLimit: SECONDS })
    .summary('explain a plan, and say what uncertainty costs')
    .description(
      'Solves a case, and says why demand is short, what to expand, where the gain comes from and what uncertainty costs. The time limit is for all steps together. --demand, --site-out, --lane-out and --route-out add a stress test.',
    )
    .option(
      '--demand <percent>',
      'stress: all demand changes by this much, such as 20 or -20',
      numberThatIs('from -100 to 1000', (percent) => percent >= -100 && percent <= 1000),
    )
    .option('--site-out <site>', 'stress: this site stands still')
    .option('--lane-out <ids...>', 'stress: nothing leaves on this lane, given as FROM TO [ITEM [MODE]]')
    .option('--route-out <route>', 'stress: nothing leaves on the lanes of this route')
    .option('--during <periods...>', 'the periods of the stress (default: all)')
    .action((path: string, options: CaseOptions & StressOptions, command: Command) => {
      const { laneOut, during } = options;
      if (laneOut && (laneOut.length < 2 || laneOut.length > 4))
        command.error('error: --lane-out takes FROM TO, or FROM TO ITEM. A MODE may follow.');
      if (during && !isStressed(options))
        command.error('error: --during needs --demand, --site-out, --lane-out or --route-out.');
      return runOnCase<ChainCase, Analysis>(path, options, {
        check: checkChainCase,
        compute: (chainCase, signal, progress) =>
          analyse(chainCase, {
            ...options,
            signal,
            shock: isStressed(options) ? shockOf(chainCase, options) : undefined,
            onStep: (step) => progress.show(STEPS[step]),
          }),
        report: (chainCase, analysis) => analysisReport(chainCase, analysis, options.language),
      });
    });
}

function isStressed({ demand, siteOut, laneOut, routeOut }: StressOptions): boolean {
  return (demand ?? siteOut ?? laneOut ?? routeOut) !== undefined;
}

function shockOf({ periods }: ChainCase, { demand = 0, siteOut, laneOut, routeOut, during }: StressOptions): Shock {
  return {
    periods: during ?? periods,
    demand: demand / 100,
    site: siteOut,
    lane: laneOut && { from: laneOut[0], to: laneOut[1], item: laneOut[2], mode: laneOut[3] },
    route: routeOut,
  };
}
