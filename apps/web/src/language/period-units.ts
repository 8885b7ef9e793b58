import type { PeriodUnit } from '../generated/graphql';
import type { Translate } from './catalogues';

export function periodUnits(t: Translate): { value: PeriodUnit; label: string }[] {
  return [
    { value: 'MONTH', label: t('Months') },
    { value: 'WEEK', label: t('Weeks') },
    { value: 'DAY', label: t('Days') },
  ];
}

/** The browser's field for picking such a period. */
export const PERIOD_INPUTS: Record<PeriodUnit, string> = { MONTH: 'month', WEEK: 'week', DAY: 'date' };

export function unitOfPeriod(label: string): PeriodUnit {
  return label.includes('W') ? 'WEEK' : label.length > '2027-03'.length ? 'DAY' : 'MONTH';
}
