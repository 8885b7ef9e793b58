import { isDeepStrictEqual } from 'node:util';
import { type Calendar, msg } from '@chainplan/tables';
import { stepInCycle } from '../../core/cycles/change-cycle.js';
import type { Change } from '../../core/cycles/change.js';
import { calendarOf } from '../../core/cycles/horizon.js';
import { setDeadline } from '../../core/cycles/set-deadline.js';
import type { Cycle } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import { checked, type Checks } from '../../platform/refusals/checks.js';
import { requireOpenDefinition, reviseDefinition } from './revise.js';
import type { SettingsInput } from './types.js';

const LONGEST_HORIZON = 104;
const MOST_MONTHS = 24;
const LONGEST_STAGE_HOURS = 366 * 24;
/** Null turns these off. For the others it means that nothing is given. */
const CAN_BE_OFF = ['band', 'bandPeriods', 'months', 'graceHours', 'mostTrials'];

export function checkHorizon(
  checks: Checks,
  calendar: Calendar,
  { startPeriod, horizon, firmPeriods }: Pick<Cycle, 'startPeriod' | 'horizon' | 'firmPeriods'>,
): void {
  checks.that(
    calendar.isPeriod(startPeriod) && startPeriod < '2900',
    ['input', 'startPeriod'],
    calendar.notAPeriod(startPeriod),
  );
  if (checks.between(horizon, 1, LONGEST_HORIZON, ['input', 'horizon']))
    checks.between(firmPeriods, 1, horizon, ['input', 'firmPeriods']);
}

export function checkTrials(checks: Checks, mostTrials: number | null | undefined): void {
  checks.between(mostTrials ?? 0, 0, 1000, ['input', 'mostTrials']);
}

function checkMonthlyRule(
  checks: Checks,
  { unit }: Calendar,
  rule: Pick<Cycle, 'months' | 'monthlyBand' | 'renewalMonths' | 'horizon' | 'firmPeriods'>,
): void {
  const { months, horizon } = rule;
  const path = ['input', 'months'];
  checks.between(rule.monthlyBand, 0, 10, ['input', 'monthlyBand']);
  checks.between(rule.renewalMonths, 1, months ?? MOST_MONTHS, ['input', 'renewalMonths']);
  if (months === null) return;
  if (unit !== 'WEEK')
    return void checks.that(false, path, msg('Only a chain that plans by weeks has a monthly plan.'));
  // The first month may be down to its last week.
  const least = Math.ceil(horizon / 4) + 1;
  if (checks.between(months, 2, MOST_MONTHS, path))
    checks.that(
      months >= least,
      path,
      msg('The monthly plan has to look beyond the {horizon} weeks. Give it at least {least} months.', {
        horizon,
        least,
      }),
    );
  checks.that(
    rule.firmPeriods < horizon,
    ['input', 'firmPeriods'],
    msg('With a monthly plan, at least the last week must not be firm.'),
  );
}

/** Changes the terms that all members see. What is not given stays. */
export function changeSettings(actor: Actor, cycleId: string, revision: number, input: SettingsInput): Promise<Cycle> {
  return stepInCycle(actor, cycleId, async (change) => {
    requireOpenDefinition(change, revision);
    const given = Object.fromEntries(
      Object.entries(input).filter(
        ([name, value]) => value !== undefined && (value !== null || CAN_BE_OFF.includes(name)),
      ),
    ) as SettingsInput;
    checked((checks) => checkSettings(checks, change, given));
    const { weights = [], thresholds, deadlines, ...plain } = given;
    await change.update({
      ...plain,
      thresholds: thresholds && { ...thresholds },
      deadlines: deadlines?.map((deadline) => ({ ...deadline })),
    });
    for (const { member, weight } of weights) await change.mark([change.memberWith(member).companyId], { weight });
    const timing = ({ deadlines, graceHours }: Cycle): unknown => [
      deadlines.find(({ stage }) => stage === 'DEFINITION')?.hours,
      graceHours,
    ];
    if (!isDeepStrictEqual(timing(change.before), timing(change.cycle))) await setDeadline(change);
    await reviseDefinition(change, 'changeSettings', msg("Changed the definition's settings."));
  });
}

function checkSettings(checks: Checks, { app, cycle, members }: Change, input: SettingsInput): void {
  const { startPeriod, horizon, firmPeriods, shortfallRate, riskWeight, solveSeconds } = { ...cycle, ...input };
  checkHorizon(checks, calendarOf(cycle), { startPeriod, horizon, firmPeriods });
  const rolled = msg('After the first cycle, each starts where the last one closed.');
  checks.that(cycle.number === 1 || startPeriod === cycle.startPeriod, ['input', 'startPeriod'], rolled);
  checks.between(shortfallRate, 0, 1, ['input', 'shortfallRate']);
  checks.between(riskWeight, 0, 1, ['input', 'riskWeight']);
  checks.quantity(input.minimumGain ?? 0, ['input', 'minimumGain']);
  const { deliveryTolerance, band, bandPeriods, graceHours, mostTrials } = { ...cycle, ...input };
  checks.between(deliveryTolerance, 0, 1, ['input', 'deliveryTolerance']);
  checks.between(band ?? 0, 0, 10, ['input', 'band']);
  checks.between(bandPeriods ?? 1, 1, LONGEST_HORIZON, ['input', 'bandPeriods']);
  checks.between(graceHours ?? 0, 0, LONGEST_STAGE_HOURS, ['input', 'graceHours']);
  checkTrials(checks, mostTrials);
  checkMonthlyRule(checks, calendarOf(cycle), { ...cycle, ...input });
  if (solveSeconds !== cycle.solveSeconds)
    checks.between(solveSeconds, 1, app.settings.solveSeconds, ['input', 'solveSeconds']);
  for (const [name, threshold] of Object.entries<number>({ ...input.thresholds }))
    checks.between(threshold, 0, 10, ['input', 'thresholds', name]);
  const canEnd = input.deadlines?.some(({ stage }) => stage === 'NEGOTIATION') ?? true;
  checks.that(
    canEnd,
    ['input', 'deadlines'],
    msg('The negotiation needs a deadline, or one member could hold up all others.'),
  );
  input.deadlines?.forEach(({ stage, hours }, i, all) => {
    const once = stage !== 'CLOSED' && all.findIndex((other) => other.stage === stage) === i;
    checks.that(once, ['input', 'deadlines', i, 'stage'], msg('Give each of the six stages at most once.'));
    checks.that(
      hours > 0 && hours <= LONGEST_STAGE_HOURS,
      ['input', 'deadlines', i, 'hours'],
      msg('It must be more than 0, and at most a year.'),
    );
  });
  input.weights?.forEach(({ member, weight }, i) => {
    checks.that(
      members.some(({ code }) => code === member),
      ['input', 'weights', i, 'member'],
      msg('No member has this code.'),
    );
    checks.that(
      weight > 0 && weight <= 1e9,
      ['input', 'weights', i, 'weight'],
      msg('It must be more than 0, and at most a billion.'),
    );
  });
}
