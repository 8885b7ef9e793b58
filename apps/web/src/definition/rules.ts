import { graphql } from '../generated';
import type { SettingsQuery } from '../generated/graphql';
import { stageNames, STAGES } from '../language/names';
import { unitOfPeriod } from '../language/period-units';
import type { Words } from '../language/words';

export const SETTINGS = graphql(`
  query Settings($id: ID!) {
    cycle(id: $id) {
      revision
      periods
      chain {
        currency
      }
      startPeriod
      horizon
      firmPeriods
      sharingRule
      shortfallRate
      riskWeight
      minimumGain
      solveSeconds
      deliveryTolerance
      countsOnRests
      band
      bandPeriods
      months
      monthlyBand
      renewalMonths
      graceHours
      mostTrials
      thresholds {
        forecast
        version
        confirmation
        deviation
      }
      deadlines {
        stage
        hours
      }
      members {
        code
        name
        weight
        isPrivate
      }
    }
  }
`);

export type Settings = SettingsQuery['cycle'];

/** One of the terms that all members see, for the form and for the page that is signed. */
export interface Rule {
  /** Its field's, which is its argument's where that says enough. */
  name: string;
  /** As a change to it has it. */
  path: string[];
  kind: 'number' | 'whole' | 'percent' | 'period' | 'flag' | 'sharing';
  label: string;
  /** Its name away from its group's title. */
  fullLabel?: string;
  help?: string;
  value: number | string | boolean | null;
  isOptional?: boolean;
  /** Of a percentage; 1 is 100%. */
  most?: number;
  /** It is shown only while this rule has a value. */
  needs?: Plain;
}

export interface RuleGroup {
  title?: string;
  about?: string;
  /** Side by side on a wide screen. */
  columns: number;
  rules: Rule[];
}

type Plain = Exclude<keyof Settings, 'thresholds' | 'deadlines' | 'members' | 'chain' | 'periods'>;

export const isWeight = ({ path }: Rule): boolean => path[0] === 'members';

export function rulesOf(settings: Settings, { t }: Words): RuleGroup[] {
  const { currency } = settings.chain;
  const rule = (name: Plain, kind: Rule['kind'], label: string, help?: string, more?: Partial<Rule>): Rule => ({
    name,
    path: ['rules', name],
    kind,
    label,
    help,
    value: settings[name] ?? null,
    ...more,
  });
  const optional = { isOptional: true };
  const thresholds = {
    forecast: t('Buyer’s against seller’s forecast'),
    version: t('A version against the last'),
    confirmation: t('Order against confirmation'),
    deviation: t('Plan against actual'),
  };
  const monthly: RuleGroup = {
    title: t('Monthly plan'),
    about: t('A plan by families and months looks beyond the weeks, and steers them.'),
    columns: 4,
    rules: [
      rule('months', 'whole', t('Months to plan'), t('Empty: no monthly plan.'), optional),
      rule('monthlyBand', 'percent', t('Band around a month (%)'), t('How far its weeks may differ.'), {
        most: 10,
        needs: 'months',
      }),
      rule('renewalMonths', 'whole', t('Renew after (months)'), t('Or when a member asks.'), { needs: 'months' }),
    ],
  };
  return [
    {
      columns: 4,
      rules: [
        rule('startPeriod', 'period', t('First period'), t('Later cycles roll on.')),
        rule('horizon', 'whole', t('Periods to plan'), t('How far each cycle looks.')),
        rule('firmPeriods', 'whole', t('Firm periods'), t('Ordered and settled.')),
        rule('solveSeconds', 'number', t('Time limit (seconds)'), t('For each solve.')),
      ],
    },
    ...(unitOfPeriod(settings.startPeriod) === 'WEEK' ? [monthly] : []),
    {
      title: t('Money'),
      columns: 2,
      rules: [
        rule('sharingRule', 'sharing', t('Sharing the gain')),
        rule(
          'minimumGain',
          'number',
          t('Minimum gain ({currency})', { currency }),
          t('Money moves only when the gain that is certain is above this. Otherwise everyone’s own plan is proposed.'),
        ),
        rule(
          'shortfallRate',
          'percent',
          t('Charge for short deliveries (%)'),
          t('A seller pays its buyer this part of the value of what it does not dispatch in the period ordered.'),
        ),
        rule(
          'riskWeight',
          'percent',
          t('Weight on the worst outcomes (%)'),
          t('With demand scenarios: 0 plans for the best average, and 100 for the worst tenth of them.'),
        ),
        ...settings.members.map(({ code, name, weight }): Rule => ({
          name: `weight ${code}`,
          path: ['members', code, 'weight'],
          kind: 'number',
          label: t('Weight of {name}', { name }),
          value: weight,
        })),
      ],
    },
    {
      title: t('Orders and changes'),
      columns: 4,
      rules: [
        rule(
          'countsOnRests',
          'flag',
          t('Plans count on what earlier orders still owe'),
          t('Otherwise it is ordered anew, unless its seller has promised it.'),
        ),
        rule('deliveryTolerance', 'percent', t('Over-delivery allowed (%)'), t('Of what is confirmed.'), optional),
        rule('band', 'percent', t('Band around the last plan (%)'), t('Empty: lanes move freely.'), {
          ...optional,
          most: 10,
        }),
        rule('bandPeriods', 'whole', t('Periods that the band holds'), t('Empty: all that were planned.'), optional),
        rule('mostTrials', 'whole', t('Trial questions for each member'), t('They hint at partners’ costs.'), optional),
      ],
    },
    {
      title: t('Exceptions above a difference of (%)'),
      columns: 4,
      rules: (Object.keys(thresholds) as (keyof typeof thresholds)[]).map((name) => ({
        name,
        path: ['rules', 'thresholds', name],
        kind: 'percent',
        label: thresholds[name],
        value: settings.thresholds[name],
        most: 10,
      })),
    },
    {
      title: t('Deadlines (hours from the start of the stage)'),
      about: t('Empty means none. If the negotiation’s passes, everyone’s own plan stands.'),
      columns: 6,
      rules: STAGES.map((stage) => ({
        name: stage,
        path: ['rules', 'deadlines', stage],
        kind: 'number',
        label: stageNames(t)[stage],
        fullLabel: `${t('Deadline, in hours')}, ${stageNames(t)[stage]}`,
        value: settings.deadlines.find((each) => each.stage === stage)?.hours ?? null,
        isOptional: stage !== 'NEGOTIATION',
      })),
    },
    {
      columns: 2,
      rules: [
        rule(
          'graceHours',
          'number',
          t('Grace period, in hours'),
          t('This long after a deadline, the others go on without a member that has not answered. Empty: they wait.'),
          optional,
        ),
      ],
    },
  ];
}
