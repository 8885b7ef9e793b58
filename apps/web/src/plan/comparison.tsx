import { at, groupBy } from '@chainplan/lists';
import { Badge, Button, Group, NativeSelect, Title } from '@mantine/core';
import { Fragment, type ReactNode } from 'react';
import { useCycle } from '../cycle/cycle';
import { useWords } from '../language/preferences';
import { DataTable, Section } from '../ui/layout';
import { nameOf, type Plan, type Plans } from './plans';

const MOST_COMPARED = 5;

/** The newest plans' totals, with the approved, the agreed and the shown one. Each horizon has a table of its own. */
export function Comparison({
  plans,
  approvedId,
  agreedId,
  shown,
  choose,
}: Plans & { shown: Plan; choose: (id: string) => void }): ReactNode {
  const { t, period } = useWords();
  const { currency } = useCycle();
  const kept = plans.filter(({ id }) => [approvedId, agreedId, shown.id].includes(id));
  const newest = plans.filter((plan) => !kept.includes(plan)).slice(0, MOST_COMPARED - kept.length);
  const compared = plans.filter((plan) => kept.includes(plan) || newest.includes(plan));
  const horizons = [
    ...groupBy(compared, ({ view: { periods } }) =>
      [...new Set([at(periods, 0), at(periods, periods.length - 1)])].map(period).join(' – '),
    ),
  ];
  const title = t('Side by side');
  const marks = (plan: Plan): ReactNode => (
    <Group gap={6} justify="flex-end">
      {plan.id === approvedId && (
        <Badge color="teal" miw="max-content">
          {t('Approved')}
        </Badge>
      )}
      {plan.id === agreedId && (
        <Badge color="teal" miw="max-content">
          {t('Agreed')}
        </Badge>
      )}
      {!plan.proven && (
        <Badge color="orange" miw="max-content">
          {t('Best found')}
        </Badge>
      )}
      <Button size="compact-xs" variant={plan === shown ? 'filled' : 'default'} onClick={() => choose(plan.id)}>
        {plan === shown ? t('Shown below') : t('Show')}
      </Button>
    </Group>
  );
  const others = compared.length < plans.length && (
    <NativeSelect
      size="xs"
      aria-label={t('Plan to show')}
      value={shown.id}
      data={plans.map((plan) => ({ value: plan.id, label: nameOf(plan, t) }))}
      onChange={({ target }) => choose(target.value)}
    />
  );
  const isMixed = horizons.length > 1;
  const about = [
    t('Totals in {currency}, newest first.', { currency }),
    isMixed && t('Plans for different periods stand apart, because their totals cannot be compared.'),
  ];
  return (
    <Section title={title} about={about.filter(Boolean).join(' ')} actions={others}>
      {horizons.map(([span, alike]) => (
        <Fragment key={span}>
          {isMixed && <Title order={3}>{span}</Title>}
          <Totals label={isMixed ? `${title}: ${span}` : title} plans={alike} marks={marks} />
        </Fragment>
      ))}
    </Section>
  );
}

function Totals({
  label,
  plans,
  marks,
}: {
  label: string;
  plans: Plan[];
  marks: (plan: Plan) => ReactNode;
}): ReactNode {
  const { t, amount } = useWords();
  const lines = new Map(plans.flatMap(({ view }) => view.statement.map(({ line, label }) => [line, label] as const)));
  return (
    <DataTable
      label={label}
      head={['', ...plans.map((plan) => nameOf(plan, t))]}
      rows={[
        ['', ...plans.map(marks)],
        ...[...lines].map(([line, name]) => [
          name,
          ...plans.map(({ view }) => amount(view.statement.find((row) => row.line === line)?.total ?? 0)),
        ]),
      ]}
      foot={[t('Profit'), ...plans.map(({ profit }) => amount(profit))]}
    />
  );
}
