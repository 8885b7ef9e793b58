import { at } from '@chainplan/lists';
import { ANALYSIS_GAP, type ReservationAdvice, type ReservationTerms, suggestReservation } from '@chainplan/planning';
import { CaseError, type ChainCase, checkChainCase, inEachLanguage } from '@chainplan/tables';
import type { Command } from 'commander';
import { reservationReport } from '../output/reservation-report.js';
import { caseCommand, type CaseOptions, numberThatIs, runOnCase } from './case-command.js';

type ReserveOptions = CaseOptions & Omit<ReservationTerms, 'first' | 'last'> & { first?: string; last?: string };

const SECONDS = 60;

export function addReserve(program: Command): void {
  caseCommand(program, 'reserve', { gap: ANALYSIS_GAP, timeLimit: SECONDS })
    .summary('suggest how much capacity to reserve')
    .description(
      'Says how much a buyer should reserve with a seller before demand is known, and what that is worth to each. The case needs scenarios. The time limit is for all solves together.',
    )
    .requiredOption('--seller <company>', 'who books the shifts')
    .requiredOption('--buyer <company>', 'who takes the goods')
    .requiredOption(
      '--shortfall-price <money>',
      'for each unit that is reserved and not taken',
      numberThatIs('of 0 or more', (price) => price >= 0),
    )
    .option('--item <item>', 'only this item counts')
    .option('--family <family>', 'only the items of this family count')
    .option('--first <period>', 'the first period of the span (default: the first that is not firm)')
    .option('--last <period>', 'the last period of the span (default: the last of the case)')
    .action((path: string, options: ReserveOptions) =>
      runOnCase<ChainCase, ReservationAdvice>(path, options, {
        check: checkChainCase,
        compute: (chainCase, signal, progress) => {
          const terms = termsOf(chainCase, options);
          checkTerms(chainCase, terms);
          progress.show('Trying quantities');
          return suggestReservation(chainCase, terms, { ...options, signal });
        },
        report: (chainCase, advice) =>
          reservationReport(chainCase, termsOf(chainCase, options), advice, options.language),
      }),
    );
}

function termsOf({ periods, firmPeriods = 1 }: ChainCase, options: ReserveOptions): ReservationTerms {
  const { seller, buyer, item, family, shortfallPrice, last = at(periods, periods.length - 1) } = options;
  const { first = at(periods, Math.max(0, Math.min(firmPeriods, periods.indexOf(last)))) } = options;
  return { seller, buyer, item, family, first, last, shortfallPrice };
}

/** The options are checked as a commitment of the case would be. */
function checkTerms(chainCase: ChainCase, terms: ReservationTerms): void {
  const given = Object.entries({ ...terms, id: 'reservation' }).filter(([, value]) => value !== undefined);
  try {
    checkChainCase({ ...chainCase, commitments: [Object.fromEntries(given)] });
  } catch (error) {
    if (!(error instanceof CaseError)) throw error;
    throw new CaseError(
      error.problems.map(({ field, cause }) => ({
        cause: inEachLanguage((language) => `--${field}: ${cause[language]}`),
      })),
    );
  }
}
