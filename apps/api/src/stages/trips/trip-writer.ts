import { describeLine, freightOf, type Haul, type Load } from '@chainplan/cycle';
import { zip } from '@chainplan/lists';
import { inEachLanguage, keyOf, msg, type Text } from '@chainplan/tables';
import type { ValueChange } from '../../core/audit/audit.js';
import { settlingCycle } from '../../core/books/periods.js';
import { type Change, participantOf } from '../../core/cycles/change.js';
import { type NewException, raise, sayQuantity, withdraw } from '../../core/exceptions/raise.js';
import { moneyOf } from '../../core/plans/plans.js';
import type { TripStep } from '../../generated/client.js';
import type { Transport } from './transport.js';

export type NewTripStep = Pick<TripStep, 'companyId' | 'kind' | 'lineKey' | 'period' | 'quantity'> &
  Partial<Pick<TripStep, 'rooms' | 'reason' | 'reversesId'>>;

/** A figure that steps have changed, and the members that may know of it. */
interface Changed extends Omit<ValueChange, 'subject'> {
  label: Text;
  lineKey: string;
  period: string;
  codes: string[];
}

/** What steps have changed, as far as each company may see it. */
export interface Effects {
  concerned: string[];
  /** The shippers whose loads now have less room than before, and than they ask for. */
  cut: string[];
  changesFor: (companyId: string) => ValueChange[];
}

/** Saves steps, at most one for a line and period. `change` is of the chain's latest cycle. */
export async function saveTripSteps(
  change: Change,
  transport: Transport,
  given: readonly NewTripStep[],
): Promise<Effects> {
  const [before, cycleId, settledIn] = [transport.hauls(), transport.cycle.id, settlingCycle(change.cycle)];
  const data = given.map((step) => ({
    ...{ ...step, cycleId, settledIn },
    number: transport.stepsOn(step.lineKey, step.period).length + 1,
  }));
  transport.steps = [...transport.steps, ...(await change.tx.tripStep.createManyAndReturn({ data }))];
  const pairs = zip(before, transport.hauls());
  const answered = pairs.flatMap(([old, haul]) =>
    zip(old.loads, haul.loads).flatMap(([was, load]) =>
      was.confirmed === load.confirmed || load.shipper === haul.runner ? [] : { haul, was, load },
    ),
  );
  await flagCuts(change, transport, answered);
  const changed = pairs.flatMap(([old, haul]) => changedIn(old, haul));
  const ids = (codes: string[]): string[] => [...new Set(codes)].map((code) => transport.idOf(code));
  return {
    concerned: ids(changed.flatMap(({ codes }) => codes)),
    cut: ids(
      answered.flatMap(({ was, load }) =>
        load.isCut && (load.confirmed ?? 0) < (was.confirmed ?? Infinity) ? load.shipper : [],
      ),
    ),
    changesFor(companyId) {
      const { code } = participantOf(transport.cycle, companyId);
      return changed
        .filter(({ codes }) => codes.includes(code))
        .map(({ label, lineKey, period, before, after }) => {
          const line = describeLine(transport.lineOf(code, lineKey));
          return { subject: inEachLanguage((language) => `${line}, ${period}: ${label[language]}`), before, after };
        });
    },
  };
}

function changedIn(old: Haul, haul: Haul): Changed[] {
  const { lineKey, period, runner } = haul;
  const ofTrips = { lineKey, period, codes: [runner] };
  const figures: Changed[] = [
    { ...ofTrips, label: msg('Trips confirmed'), before: old.confirmed, after: haul.confirmed },
    { ...ofTrips, label: msg('Trips run'), before: old.ran, after: haul.ran },
    ...zip(old.loads, haul.loads).flatMap(([was, load]) => {
      const ofLoad = { lineKey: load.lineKey, period, codes: [runner, load.shipper] };
      return [
        { ...ofLoad, label: msg('Confirmed'), before: was.confirmed, after: load.confirmed },
        { ...ofLoad, label: msg('Not collected'), before: was.uncollected, after: load.uncollected },
      ];
    }),
  ];
  return figures.filter(({ before, after }) => before !== after);
}

/** A shipper has an exception for as long as its load is cut. */
async function flagCuts(
  change: Change,
  transport: Transport,
  answered: readonly { haul: Haul; load: Load }[],
): Promise<void> {
  const subjectOf = ({
    haul,
    load,
  }: (typeof answered)[number]): Pick<NewException, 'companyId' | 'kind' | 'subject'> => ({
    companyId: transport.idOf(load.shipper),
    kind: 'CONFIRMATION',
    subject: keyOf(load.lineKey, haul.period),
  });
  await withdraw(change, answered.map(subjectOf));
  const cuts = answered.filter(({ load }) => load.isCut);
  if (cuts.length === 0) return;
  const freight = freightOf(
    transport.snapshot,
    cuts.map(({ haul, load }) => ({ ...haul, loads: [load] })),
  );
  await raise(
    change,
    zip(cuts, freight).map(([cut, { failed }]) => {
      const { lineKey, shipper, asked, confirmed } = cut.load;
      const message = msg(
        '{line}, {period}: the carrier takes {confirmed} of your load of {asked}. Tell your buyers, by confirming less or promising the rest.',
        {
          line: describeLine(transport.lineOf(shipper, lineKey)),
          period: cut.haul.period,
          confirmed: sayQuantity(confirmed ?? 0, null),
          asked: sayQuantity(asked, null),
        },
      );
      return { ...subjectOf(cut), lineKey, value: moneyOf(failed), message };
    }),
  );
}
