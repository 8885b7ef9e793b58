import { Button, Group, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useNamedAction, useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { isActive, useSolve } from '../cycle/solve';
import { graphql } from '../generated';
import type { CurveQuery } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { itemOf, placeOf } from '../lines/view';
import { useSession } from '../session/session';
import { Chart, COLOURS } from '../ui/chart';
import { Dialog } from '../ui/form';
import { DataTable, Section } from '../ui/layout';
import { Refused } from '../ui/states';
import type { Proposal } from './outcome';
import { useSearch } from './search';

const CURVE = graphql(`
  query Curve($id: ID!) {
    smallerDeals(cycleId: $id) {
      curve {
        changes
        gain
        proven
        isDeal
        lanes {
          line {
            ...LineWords
          }
          baseline
          planned
          moved
        }
      }
    }
  }
`);
const TAKE = graphql(`
  mutation TakeSmallerDeal($id: ID!, $changes: Int, $requestId: String) {
    takeSmallerDeal(proposalId: $id, changes: $changes, requestId: $requestId) {
      id
    }
  }
`);

type Point = NonNullable<CurveQuery['smallerDeals']>['curve'][number];

export interface Taking {
  proposal: Proposal;
  /** Hears of the solve that makes the next version. */
  onSent: (solveId: string) => void;
}

/** The gain against the number of lanes that change, once a search has found it. */
export function Curve(taking: Taking): ReactNode {
  const { t, money, percent } = useWords();
  const { id, currency } = useCycle();
  const points = useRead(CURVE, { id }).data?.smallerDeals?.curve ?? [];
  const { isFinal } = useSearch();
  const [shown, setShown] = useState<number>();
  const [showsAll, setShowsAll] = useState(false);
  const full = points.at(-1);
  if (!full || full.changes < 2) return null;
  const deals = points.filter(({ isDeal }) => isDeal);
  const title = t('Gain by the number of lanes that change');
  if (deals.length < 2)
    return (
      isFinal && <Section title={title} about={t('No plan with fewer changes was found that has a gain to share.')} />
    );

  const limitOf = (point: Point): number | null => (point === full ? null : point.changes);
  const isProposed = (point: Point): boolean => limitOf(point) === (taking.proposal.mostChanges ?? null);
  const gains = (proven: boolean): (number | null)[] =>
    points.map((point) => (point.proven === proven ? Number(point.gain) : null));
  const main = withClearSteps(deals, isProposed);
  const rows = (showsAll ? deals : main).map((point) => [
    <Button key="open" variant="subtle" size="compact-sm" onClick={() => setShown(point.changes)}>
      {t('{changes, plural, one {# lane} other {# lanes}}', { changes: point.changes })}
    </Button>,
    `${money(point.gain, currency)}${point.proven ? '' : ' *'}`,
    percent(Number(point.gain) / Number(full.gain)),
    point.lanes.length,
    [isProposed(point) && t('Proposed now'), point === full && t('Full plan')].filter(Boolean).join(' · '),
  ]);
  const point = deals.find(({ changes }) => changes === shown);
  return (
    <Chart
      title={title}
      about={t('Open a row to see your lanes in it, and to propose it.')}
      categories={points.map(({ changes }) => String(changes))}
      format={(gain) => money(gain, currency)}
      series={[
        { name: t('Proven best'), values: gains(true), colour: COLOURS.main, stack: 'gain' },
        { name: t('Best found'), values: gains(false), colour: COLOURS.quiet, stack: 'gain' },
      ].filter(({ values }) => values.some((gain) => gain !== null))}
    >
      <DataTable
        label={t('Smaller deals')}
        head={[t('Changes'), t('Chain’s gain'), t('Of the full gain'), t('Your lanes'), t('Status')]}
        rows={rows}
      />
      {!showsAll && main.length < deals.length && (
        <Group>
          <Button variant="subtle" size="compact-sm" onClick={() => setShowsAll(true)}>
            {t('Show the smaller steps too')}
          </Button>
        </Group>
      )}
      {deals.some(({ proven }) => !proven) && (
        <Text size="xs" c="dimmed">
          {t('* A plan earns this gain. It is not proven the best, so as many lanes may earn more.')}
        </Text>
      )}
      {point && (
        <Dialog
          wide
          title={t('{changes, plural, one {# lane changes} other {# lanes change}}, and the chain gains {gain}', {
            changes: point.changes,
            gain: money(point.gain, currency),
          })}
          onClose={() => setShown(undefined)}
        >
          <Stack gap="sm">
            <OwnLanes lanes={point.lanes} />
            {!isProposed(point) && (
              <Take
                {...taking}
                changes={limitOf(point)}
                onSent={(solveId) => (setShown(undefined), taking.onSent(solveId))}
              />
            )}
          </Stack>
        </Dialog>
      )}
    </Chart>
  );
}

/** Of the full gain. */
const CLEAR_STEP = 0.03;

/** The deals that gain clearly more than the last one listed, with the full plan and the one that is proposed. */
function withClearSteps(deals: Point[], isProposed: (point: Point) => boolean): Point[] {
  const gainOf = (point?: Point): number => Number(point?.gain ?? 0);
  const [full, listed] = [deals.at(-1), [] as Point[]];
  for (const point of deals)
    if (point === full || isProposed(point) || gainOf(point) - gainOf(listed.at(-1)) >= CLEAR_STEP * gainOf(full))
      listed.push(point);
  return listed;
}

function OwnLanes({ lanes }: Pick<Point, 'lanes'>): ReactNode {
  const { t, quantity } = useWords();
  if (lanes.length === 0) return <Text size="sm">{t('None of your lanes changes.')}</Text>;
  return (
    <>
      <DataTable
        label={t('Your lanes')}
        textColumns={2}
        head={[t('Item'), t('Lane'), t('Baseline'), t('This deal'), t('Differences')]}
        rows={lanes.map(({ line, baseline, planned, moved }) => [
          itemOf(line),
          placeOf(line),
          ...[baseline, planned, moved].map(quantity),
        ])}
      />
      <Text size="xs" c="dimmed">
        {t(
          'Quantities are for all periods. Differences are summed period by period, so they also show a shift in time.',
        )}
      </Text>
    </>
  );
}

/** Says that the proposal is a smaller deal, and offers the way back. */
export function Limited(taking: Taking): ReactNode {
  const { t } = useWords();
  const { number, mostChanges: changes } = taking.proposal;
  if (typeof changes !== 'number') return null;
  return (
    <>
      <Text size="sm" fw={550}>
        {t(
          'Proposal {number} is a smaller deal: at most {changes, plural, one {# lane differs} other {# lanes differ}} from the baseline. Counters keep to that.',
          { number, changes },
        )}
      </Text>
      <Take {...taking} changes={null} />
    </>
  );
}

/** Asks for the next version. Null `changes` are those of the full plan. */
function Take({ proposal, onSent, changes }: Taking & { changes: number | null }): ReactNode {
  const { t } = useWords();
  const [take, counter] = [useNamedAction(TAKE), useSolve('COUNTER')];
  if (!useSession().is('PLANNER', 'MANAGER')) return null;
  return (
    <>
      <Group gap="xs">
        <Button
          variant={changes === null ? 'default' : undefined}
          loading={take.isPending}
          disabled={isActive(counter)}
          onClick={() =>
            take.mutate(
              { id: proposal.id, changes },
              { onSuccess: ({ takeSmallerDeal }) => onSent(takeSmallerDeal.id) },
            )
          }
        >
          {changes === null ? t('Go back to the full plan') : t('Propose this deal')}
        </Button>
        <Text size="sm" flex="1 1 16rem">
          {changes === null
            ? t('A new version voids earlier acceptances.')
            : t(
                'It becomes the next version, and your own share is worked out then, by the agreed rule. Every member has to accept it, so you can still refuse.',
              )}
        </Text>
      </Group>
      <Refused error={take.error} />
    </>
  );
}
