import { Badge, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction, useRead } from '../api/hooks';
import { graphql } from '../generated';
import { sharingRules } from '../language/names';
import { useWords } from '../language/preferences';
import { useChoice } from '../navigation/address';
import { useSession } from '../session/session';
import { ConfirmButton } from '../ui/form';
import { Section } from '../ui/layout';
import { SignButton } from '../ui/sign-button';
import { Loaded, Notice, Problems } from '../ui/states';
import { useFigures } from './figures';
import { type Chain, useChains } from './planning-data';
import { type Pool, POOLS } from './pool';
import { Enter } from './pool-entry';
import { ExportOutcome, PoolOutcome } from './pool-outcome';

const LEAVE = graphql(`
  mutation LeavePool($id: ID!, $handOver: Boolean!) {
    leavePool(poolId: $id, handOver: $handOver)
  }
`);
const SOLVE = graphql(`
  mutation SolvePool($id: ID!, $version: String!) {
    solvePool(poolId: $id, version: $version) {
      id
    }
  }
`);

export function Pools(): ReactNode {
  const { t } = useWords();
  // A notification names its cycle, whose chain then comes first.
  const [cycleId] = useChoice('id');
  const rank = ({ currentCycle }: Chain): number => (currentCycle.id === cycleId ? 0 : 1);
  const none = <Notice title={t('Your company is in no chain')}>{t('Members of a chain can buy together.')}</Notice>;
  return (
    <Loaded reading={useChains()}>
      {({ chains: { nodes } }) =>
        nodes.length === 0
          ? none
          : nodes.toSorted((a, b) => rank(a) - rank(b)).map((chain) => <ChainPools key={chain.id} chain={chain} />)
      }
    </Loaded>
  );
}

function ChainPools({ chain }: { chain: Chain }): ReactNode {
  const { t } = useWords();
  const mayAct = useSession().is('PLANNER');
  return (
    <>
      <Section
        title={chain.name}
        about={t(
          'Members who opt in run one tender on their joined demand, and share the saving. None pays more than alone, and none is shown another’s prices.',
        )}
        actions={mayAct && <Enter chain={chain} />}
      />
      <Loaded reading={useRead(POOLS, { chainId: chain.id })}>
        {({ pools }) => pools.nodes.map((pool) => <PoolCard key={pool.id} pool={pool} chain={chain} mayAct={mayAct} />)}
      </Loaded>
    </>
  );
}

function PoolCard({ pool, chain, mayAct }: { pool: Pool; chain: Chain; mayAct: boolean }): ReactNode {
  const { t, period } = useFigures();
  const { status, entry, outcome, failure } = pool;
  const states = { OPEN: t('Open'), SOLVING: t('Solving'), DONE: t('Solved') };
  const items = pool.items.map(({ id, name, unit }) => [id, name, unit ?? t('no unit')].filter(Boolean).join(' · '));
  const facts = [
    [t('Items'), items],
    [t('Periods'), pool.periods.map(period)],
    [t('Members'), pool.members],
    [t('Sharing rule'), [sharingRules(t)[pool.rule].name]],
    ...(entry?.studyName ? ([[t('Your tender'), [entry.studyName]]] as const) : []),
  ] as const;
  const hints = [
    entry?.isOutdated &&
      (status === 'OPEN'
        ? t('Your tender has changed, and the pool still has its earlier figures. Solve it, and bring the new ones in.')
        : t('Your tender has changed. The pool was closed with its earlier figures.')),
    // The opener comes first among the members.
    ...pool.outdatedMembers
      .slice(entry?.isOutdated ? 1 : 0)
      .map((name) => t('{name} has changed its tender, and has not brought the new figures in.', { name })),
  ];
  return (
    <Section
      title={pool.name}
      actions={
        <>
          <Badge variant="default">{states[status]}</Badge>
          {outcome && <ExportOutcome name={pool.name} outcome={outcome} currency={chain.currency} />}
          {mayAct && status === 'OPEN' && (
            <>
              <Enter chain={chain} pool={pool} />
              {pool.isMember && <Leave pool={pool} />}
              {pool.isOpener && <Solve pool={pool} />}
            </>
          )}
        </>
      }
    >
      <Problems lines={failure ? [failure] : []} />
      <Problems color="orange" lines={hints.filter((hint) => typeof hint === 'string')} />
      <Stack gap={2}>
        {facts.map(([name, values]) => (
          <Text key={name} size="sm">
            <b>{name}:</b> {values.join(', ')}
          </Text>
        ))}
      </Stack>
      {outcome && <PoolOutcome pool={pool} outcome={outcome} currency={chain.currency} />}
    </Section>
  );
}

function Leave({ pool: { id, isOpener, members } }: { pool: Pool }): ReactNode {
  const { t } = useWords();
  const leave = useAction(LEAVE);
  const heir = isOpener && members[1];
  const look = { variant: 'default', disabled: leave.isPending };
  return (
    <>
      {members.length > 1 && (
        <ConfirmButton
          {...look}
          label={t('Leave')}
          question={
            heir
              ? t(
                  'Your tender is taken out, and the others are told. It is then for {heir} to close and solve the pool.',
                  { heir },
                )
              : t('Your tender is taken out, and the others are told. You can join again while the pool is open.')
          }
          onConfirm={() => leave.mutate({ id, handOver: true })}
        />
      )}
      {isOpener && (
        <ConfirmButton
          {...look}
          label={t('Withdraw')}
          question={t('The pool ends for all its members ({names}), and the chain is told. Their studies stay.', {
            names: members.join(', '),
          })}
          onConfirm={() => leave.mutate({ id, handOver: false })}
        />
      )}
    </>
  );
}

function Solve({ pool }: { pool: Pool }): ReactNode {
  const { t } = useWords();
  const solve = useAction(SOLVE);
  const question = ({ members, outdatedMembers }: Pool): string =>
    [
      outdatedMembers.length > 0 &&
        t('Some tenders have changed, and would be solved on their earlier figures: {names}.', {
          names: outdatedMembers.join(', '),
        }),
      t('A pool is solved once. Nobody can join or leave afterwards.'),
      t('Its members are {names}.', { names: members.join(', ') }),
    ]
      .filter(Boolean)
      .join(' ');
  return (
    <SignButton
      label={t('Close and solve')}
      disabled={pool.members.length < 2}
      loading={solve.isPending}
      latest={pool}
      // The question says all that is signed, so only what changes while it is open is news.
      asRead={{ read: pool, changed: false, accept: () => undefined }}
      versionOf={({ version }) => version}
      changes={(read, latest) => [
        ...without(latest.members, read.members).map((name) => t('{name} has joined.', { name })),
        ...without(read.members, latest.members).map((name) => t('{name} has left the pool.', { name })),
        ...without(latest.outdatedMembers, read.outdatedMembers).map((name) =>
          t('{name} has changed its tender.', { name }),
        ),
      ]}
      question={question}
      onSign={({ id, version }) => solve.mutate({ id, version })}
    />
  );
}

const without = (names: string[], others: string[]): string[] => names.filter((name) => !others.includes(name));
