import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useCycle } from '../cycle/cycle';
import type { ReviewQuery } from '../generated/graphql';
import { Fold } from '../imports/fold';
import { useWords } from '../language/preferences';
import { LineGrid } from '../lines/line-grid';
import { DataTable } from '../ui/layout';

/** The whole periods that lead times in days come to, and the hours that calendars give. */
export function PlannedDays({ days }: { days: NonNullable<ReviewQuery['dataReview']['days']> }): ReactNode {
  const { t, quantity } = useWords();
  const { periods } = useCycle();
  const { leadTimes, daysOff, resources } = days;
  if (leadTimes.length + resources.length === 0) return null;
  const hours = resources.flatMap(({ site, resource, regular, overtime }) => [
    { place: `${site}, ${resource}`, kind: t('Regular time'), quantities: regular },
    ...(overtime.some(Boolean) ? [{ place: `${site}, ${resource}`, kind: t('Overtime'), quantities: overtime }] : []),
  ]);
  return (
    <Fold summary={t('How your days and calendars are planned')}>
      {leadTimes.length > 0 && (
        <DataTable
          label={t('Lead times')}
          head={[t('Lead time'), t('Entered'), t('Planned, in periods')]}
          rows={leadTimes.map(({ name, days, inWorkingDays, periods }) => [
            name,
            inWorkingDays
              ? t('{days, plural, one {# working day} other {# working days}}', { days })
              : t('{days, plural, one {# day} other {# days}}', { days }),
            quantity(periods),
          ])}
        />
      )}
      {leadTimes.some(({ days, inWorkingDays, periods }) => inWorkingDays && periods > Math.ceil(days)) && (
        <Text size="sm">
          {t(
            'Work of several working days is planned as if it always ran over a weekend, so an order may be promised later than it could be. For exact dates, enter it as steps of one working day each.',
          )}
        </Text>
      )}
      {daysOff > 0 && (
        <Text size="sm">
          {t(
            'Days are rounded to whole periods along each path, so like steps may differ. No path through your steps is off by more than {days, plural, one {# day} other {# days}}.',
            { days: Math.ceil(daysOff) },
          )}{' '}
          {t(
            'To round them together with a buyer\'s steps, enter "Days before dispatch" on your lane in the definition.',
          )}
        </Text>
      )}
      {hours.length > 0 && (
        <LineGrid
          label={t('Hours')}
          periods={periods}
          rows={hours}
          describe={{ [t('Resource')]: ({ place }) => place, [t('Hours')]: ({ kind }) => kind }}
        />
      )}
    </Fold>
  );
}
