import { Badge, Button, Checkbox, NativeSelect, SimpleGrid, Stack, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAction, useRead } from '../api/hooks';
import { graphql } from '../generated';
import type { PoolsQuery, SharingRule } from '../generated/graphql';
import { sharingRules } from '../language/names';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { ConfirmButton, Dialog, Form } from '../ui/form';
import { Figure, Section } from '../ui/layout';
import { Loaded, Notice } from '../ui/states';
import { useFigures } from './figures';
import { type Chain, useChains } from './planning-data';
import { caseOf, STUDY, useStudies } from './studies';
import { ByPeriod } from './tender-answer';

const POOLS = graphql(`
  query Pools($chainId: ID!) {
    pools(chainId: $chainId, first: 30) {
      nodes {
        id
        name
        status
        rule
        periods
        items {
          id
          name
          unit
        }
        members
        isOpener
        isMember
        proven
        isInSettlement
        outcome {
          alone
          saving
          outlay
          compensation
          final
          orders {
            supplier
            item
            period
            quantity
          }
          receipts {
            item
            period
            quantity
          }
        }
      }
    }
  }
`);
const OPEN = graphql(`
  mutation OpenPool($cycleId: ID!, $studyId: ID!, $name: String!, $items: [String!]!, $rule: SharingRule!) {
    openPool(cycleId: $cycleId, studyId: $studyId, name: $name, items: $items, rule: $rule) {
      id
    }
  }
`);
const JOIN = graphql(`
  mutation JoinPool($id: ID!, $studyId: ID!) {
    joinPool(poolId: $id, studyId: $studyId) {
      id
    }
  }
`);
const LEAVE = graphql(`
  mutation LeavePool($id: ID!) {
    leavePool(poolId: $id)
  }
`);
const SOLVE = graphql(`
  mutation SolvePool($id: ID!) {
    solvePool(poolId: $id) {
      id
    }
  }
`);

type Pool = PoolsQuery['pools']['nodes'][number];

export function Pools(): ReactNode {
  const { t } = useWords();
  const none = <Notice title={t('Your company is in no chain')}>{t('Members of a chain can buy together.')}</Notice>;
  return (
    <Loaded reading={useChains()}>
      {({ chains: { nodes } }) =>
        nodes.length === 0 ? none : nodes.map((chain) => <ChainPools key={chain.id} chain={chain} />)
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
  const { t, cost, amount, period } = useFigures(chain.currency);
  const [leave, solve] = [useAction(LEAVE), useAction(SOLVE)];
  const { id, status, members, outcome, periods } = pool;
  const states = { OPEN: t('Open'), SOLVING: t('Solving'), DONE: t('Solved') };
  const steps = mayAct && status === 'OPEN' && (
    <>
      {!pool.isMember && <Enter chain={chain} pool={pool} />}
      {pool.isMember && (
        <Button variant="default" loading={leave.isPending} onClick={() => leave.mutate({ id })}>
          {pool.isOpener ? t('Withdraw') : t('Leave')}
        </Button>
      )}
      {pool.isOpener && (
        <ConfirmButton
          disabled={members.length < 2}
          label={t('Close and solve')}
          question={t('A pool is solved once. Nobody can join or leave afterwards.')}
          onConfirm={() => solve.mutate({ id })}
        />
      )}
    </>
  );
  const facts = [
    [t('Items'), pool.items.map(({ id: code, name, unit }) => [code, name, unit].filter(Boolean).join(' · '))],
    [t('Periods'), periods.map(period)],
    [t('Members'), members],
    [t('Sharing rule'), [sharingRules(t)[pool.rule].name]],
  ] as const;
  return (
    <Section
      title={pool.name}
      actions={
        <>
          <Badge variant="default">{states[status]}</Badge>
          {steps}
        </>
      }
    >
      <Stack gap={2}>
        {facts.map(([name, values]) => (
          <Text key={name} size="sm">
            <b>{name}:</b> {values.join(', ')}
          </Text>
        ))}
      </Stack>
      {outcome && (
        <>
          <SimpleGrid cols={{ base: 1, sm: 2, lg: 4 }}>
            <Figure label={t('Alone')} value={cost(outcome.alone)} />
            <Figure
              label={t('Together')}
              value={cost(outcome.final)}
              note={t('Your own orders and stock cost {outlay}', { outlay: amount(outcome.outlay) })}
            />
            <Figure
              label={outcome.compensation.startsWith('-') ? t('You pay the others') : t('The others pay you')}
              value={cost(outcome.compensation.replace('-', ''))}
              note={pool.isInSettlement && t('In the chain’s settlement.')}
            />
            <Figure
              label={t('Your saving')}
              value={cost(outcome.saving)}
              good
              note={!pool.proven && t('The best found in the time. Not proven optimal.')}
            />
          </SimpleGrid>
          <ByPeriod title={t('What you order, for anyone in the pool')} rows={outcome.orders} periods={periods} />
          <ByPeriod title={t('What arrives for you')} rows={outcome.receipts} periods={periods} />
        </>
      )}
    </Section>
  );
}

/** Joins a pool with one of the company's tenders; without a pool, opens one. */
function Enter({ chain, pool }: { chain: Chain; pool?: Pool }): ReactNode {
  const { t } = useWords();
  const [open, setOpen] = useState(false);
  const [chosen, choose] = useState<string>();
  const tenders = useStudies().data?.filter(({ kind }) => kind === 'PROCUREMENT') ?? [];
  const studyId = chosen ?? tenders[0]?.id;
  const study = useRead(STUDY, { id: studyId ?? '' }, { enabled: open && !pool && !!studyId }).data?.study;
  const [opening, joining] = [useAction(OPEN, { inline: true }), useAction(JOIN, { inline: true })];
  const [title, close] = [pool ? t('Join') : t('Open a pool'), { onSuccess: () => setOpen(false) }];
  const form = studyId && (
    <Form
      submit={pool ? t('Join with this study') : t('Invite the members')}
      state={pool ? joining : opening}
      onSubmit={({ text, all }) =>
        pool
          ? joining.mutate({ id: pool.id, studyId }, close)
          : opening.mutate(
              {
                cycleId: chain.currentCycle.id,
                studyId,
                name: text('name'),
                items: all('items'),
                rule: text('rule') as SharingRule,
              },
              close,
            )
      }
    >
      <NativeSelect
        label={t('Your solved tender')}
        value={studyId}
        data={tenders.map(({ id, name }) => ({ value: id, label: name }))}
        onChange={({ target }) => choose(target.value)}
      />
      {!pool && (
        <>
          <TextInput name="name" label={t('Name of the pool')} required />
          <Text size="sm">{t('Items to pool. All members see their codes, names and units.')}</Text>
          {study &&
            caseOf(study).items.map(({ id, name = id }) => (
              <Checkbox key={`${studyId} ${id}`} name="items" value={id} label={name} />
            ))}
          <NativeSelect
            name="rule"
            label={t('Sharing rule')}
            defaultValue={chain.currentCycle.sharingRule}
            data={Object.entries(sharingRules(t)).map(([value, { name }]) => ({ value, label: name }))}
          />
        </>
      )}
      <Text size="sm" c="dimmed">
        {t(
          'You may be asked to order for others on your terms, and are paid for it. In a small pool, a member can estimate the others’ prices from its own saving.',
        )}
      </Text>
    </Form>
  );
  return (
    <>
      <Button onClick={() => setOpen(true)}>{title}</Button>
      {open && (
        <Dialog title={title} onClose={() => setOpen(false)}>
          {form || <Text size="sm">{t('First create and solve a procurement study.')}</Text>}
        </Dialog>
      )}
    </>
  );
}
