import { Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { graphql } from '../generated';
import type { ReportFragment } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { DataTable, type Listing } from '../ui/layout';
import { Problems } from '../ui/states';

graphql(`
  fragment Report on DocumentReport {
    outcome
    type
    number
    issued
    seller
    buyer
    problems
    warnings
    lines {
      id
      name
      sellersCode
      buyersCode
      standardCode
      quantity
      unit
      amount
      currency
      start
      end
      status
      order
    }
    effects {
      kind
      subject
      order
      period
      unit
      before
      after
    }
  }
`);

const MOST_ROWS = 100;
/** A document's figures are shown unrounded. */
const PLACES = 6;

function Excerpt({ label, rows, ...listing }: Listing & { label: string }): ReactNode {
  const { t, quantity } = useWords();
  const more = quantity(rows.length - MOST_ROWS);
  if (rows.length === 0) return null;
  return (
    <Stack gap={2}>
      <Text size="sm" fw={650}>
        {label}
      </Text>
      <DataTable label={label} rows={rows.slice(0, MOST_ROWS)} {...listing} />
      {rows.length > MOST_ROWS && <Text size="sm">{t('And {more} more.', { more })}</Text>}
    </Stack>
  );
}

function TwoLines({ first, second }: { first: ReactNode; second: unknown[] }): ReactNode {
  return (
    <div className="two-lines">
      {first}
      <small>{[...new Set(second)].filter(Boolean).join(' · ')}</small>
    </div>
  );
}

export function useDays(): (start: string, end?: string | null) => string {
  const days = new Intl.DateTimeFormat(useWords().language, { dateStyle: 'medium', timeZone: 'UTC' });
  return (start, end) => days.formatRange(new Date(start), new Date(end ?? start));
}

/** What a document does, or why it cannot, and what it says. */
export function Report({
  report: { outcome, problems, warnings, effects, lines },
}: {
  report: ReportFragment;
}): ReactNode {
  const { t, quantity, exactMoney, period } = useWords();
  const days = useDays();
  const figure = (value?: number | string | null, unit?: string | null): string =>
    value === null || value === undefined
      ? '–'
      : `${quantity(Number(value), PLACES)}\u00a0${unit && unit.length > 3 ? `(${unit})` : (unit ?? '')}`.trim();
  const kinds = {
    DEMAND: t('Demand'),
    FORECAST: t('Forecast of sales'),
    MATCHED: t('Matches the agreed order'),
    CONFIRMED: t('Confirmed'),
    DISPATCHED: t('Dispatched'),
  };
  return (
    <>
      {problems.length > 0 && <Problems title={t('This cannot be applied')} lines={problems} />}
      {warnings.length > 0 && <Problems color="orange" title={t('Worth a look')} lines={warnings} />}
      <Excerpt
        label={outcome === 'APPLIED' ? t('What it did') : t('What it will do')}
        head={[t('What'), t('Period'), t('Before'), t('After')]}
        textColumns={2}
        rows={effects.map((effect) => [
          <TwoLines key="what" first={kinds[effect.kind]} second={[effect.subject, effect.order]} />,
          period(effect.period),
          figure(effect.before, effect.unit),
          figure(effect.after, effect.unit),
        ])}
      />
      <Excerpt
        label={t('What it says')}
        head={[t('Line'), t('Item'), t('Dates'), t('Status'), t('Quantity'), t('Amount')]}
        textColumns={4}
        rows={lines.map((line) => [
          line.id,
          <TwoLines
            key="item"
            first={line.name}
            second={[line.sellersCode, line.buyersCode, line.standardCode, line.order]}
          />,
          line.start ? days(line.start, line.end) : '–',
          line.status ?? '–',
          figure(line.quantity, line.unit),
          line.amount && line.currency ? exactMoney(line.amount, line.currency) : '–',
        ])}
      />
    </>
  );
}
