import { at, groupBy } from '@chainplan/lists';
import { Badge, Button, Group, NativeSelect, Title } from '@mantine/core';
import { Fragment, type ReactNode } from 'react';
import type { Api } from '../api/client';
import { type Reading, useLoad } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { PlanStatementQuery } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { DataTable, Section } from '../ui/layout';
import { Loaded } from '../ui/states';
import { nameOf, type Plan, type Plans } from './plans';

const STATEMENT = graphql(`
  query PlanStatement($id: ID!) {
    plan(id: $id) {
      view {
        periods
        statement {
          line
          label
          total
        }
      }
    }
  }
`);
const MOST_COMPARED = 5;

type Stated = Plan & PlanStatementQuery['plan'];

/** Only those that are compared are read, and each once. The last ones stay while a new one loads. */
function useStatements(plans: Plan[]): Reading<Record<string, PlanStatementQuery['plan']>> {
  const ids = plans.map(({ id }) => id);
  const read = async (api: Api, id: string): Promise<[string, PlanStatementQuery['plan']]> => [
    id,
    (await api.atRevision(['statement', id], 0, () => api.send(STATEMENT, { id }))).plan,
  ];
  return useLoad(['statements'], async (api) => Object.fromEntries(await Promise.all(ids.map((id) => read(api, id)))), {
    fixed: true,
    part: ids,
  });
}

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
  const statements = useStatements(compared);
  const stated = compared.flatMap((plan): Stated[] => {
    const own = statements.data?.[plan.id];
    return own ? [{ ...plan, ...own }] : [];
  });
  const horizons = [
    ...groupBy(stated, ({ view: { periods } }) =>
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
      <Button size="compact-xs" variant={plan.id === shown.id ? 'filled' : 'default'} onClick={() => choose(plan.id)}>
        {plan.id === shown.id ? t('Shown below') : t('Show')}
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
      <Loaded reading={statements}>
        {() =>
          horizons.map(([span, alike]) => (
            <Fragment key={span}>
              {isMixed && <Title order={3}>{span}</Title>}
              <Totals label={isMixed ? `${title}: ${span}` : title} plans={alike} marks={marks} />
            </Fragment>
          ))
        }
      </Loaded>
    </Section>
  );
}

function Totals({
  label,
  plans,
  marks,
}: {
  label: string;
  plans: Stated[];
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
