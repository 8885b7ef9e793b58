import { type Collaboration, type CurvePoint, movedOn, total } from '@chainplan/planning';
import { money, percent, quantity, table } from './format.js';

export type Curve = Omit<CurvePoint, 'joint'>[];

export function changesReport({ changes, gain }: Collaboration): string[] {
  if (!changes) return [];
  const { most, lanes, fullGain } = changes;
  const part =
    fullGain > 0 ? ` That earns ${percent(gain / fullGain)} of the ${money(fullGain)} found without a limit.` : '';
  const summary = `Lanes between members that change: ${lanes.length}, of at most ${most}.${part}`;
  if (lanes.length === 0) return [summary];
  const rows = lanes.map((lane) => [
    lane.from,
    lane.to,
    [lane.item, lane.mode].filter(Boolean).join(', '),
    ...[total(lane.baseline), total(lane.planned), movedOn(lane)].map(quantity),
  ]);
  return [
    summary,
    table(['From', 'To', 'Item', 'Baseline', 'Joint plan', 'Differences'], rows, 3),
    'Quantities are for all periods. Differences are summed period by period, so they also show a shift in time.',
  ];
}

export function curveReport(curve: Curve): string[] {
  const most = curve.at(-1)?.gain;
  if (!most) return [];
  const rows = curve.map(({ changes, gain, proven }) => [
    String(changes),
    money(gain),
    percent(gain / most),
    proven ? 'yes' : 'no',
  ]);
  return [
    table(['Lanes that may change', 'Gain', 'Of the most', 'Proven best'], rows, 0),
    ...(curve.every(({ proven }) => proven)
      ? []
      : ['Where a gain is not proven best, so many lanes may earn more. --changes searches one number to the end.']),
  ];
}
