import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { DataTable, Section } from '../ui/layout';
import type { Level } from './level';

const TAKE = graphql(`
  mutation TakeReachedCapacity($id: ID!, $site: String!, $resource: String!, $take: Boolean!) {
    takeReachedCapacity(cycleId: $id, site: $site, resource: $resource, take: $take) {
      id
    }
  }
`);

export function Offers({ offers }: Pick<Level, 'offers'>): ReactNode {
  const { t, percent } = useWords();
  const { id, stage } = useCycle();
  const action = useAction(TAKE);
  const mayAct = useSession().is('PLANNER') && stage !== 'CLOSED';
  if (offers.length === 0) return null;
  const title = t('Capacity that the weeks reached');
  const rows = offers.map(({ site, resource, counted, reached, taken }) => {
    const take = taken !== reached;
    return [
      `${site}, ${resource}`,
      percent(counted),
      percent(reached),
      taken === null ? t('Its own estimate') : percent(taken),
      mayAct && (
        <Button
          key="take"
          size="compact-sm"
          variant="default"
          onClick={() => action.mutate({ id, site, resource, take })}
        >
          {take ? t('Take it') : t('Give it back')}
        </Button>
      ),
    ];
  });
  return (
    <Section
      title={title}
      about={t(
        'The part of regular time that is left after setups, in weeks that are full. Only your company sees it.',
      )}
    >
      <DataTable
        label={title}
        head={[t('Resource'), t('This monthly plan'), t('The weeks'), t('The next monthly plan'), '']}
        rows={rows}
      />
    </Section>
  );
}
