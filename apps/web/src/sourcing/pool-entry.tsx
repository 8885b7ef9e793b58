import { Button, Checkbox, NativeSelect, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAction, useNamedAction, useRead } from '../api/hooks';
import { graphql } from '../generated';
import type { SharingRule } from '../generated/graphql';
import { sharingRules } from '../language/names';
import { useWords } from '../language/preferences';
import { addressOf } from '../navigation/address';
import { Dialog, Form } from '../ui/form';
import { LinkButton, Loaded, Problems } from '../ui/states';
import type { Chain } from './planning-data';
import type { Pool } from './pool';
import { caseOf, STUDY } from './studies';

const OPEN = graphql(`
  mutation OpenPool(
    $cycleId: ID!
    $studyId: ID!
    $name: String!
    $items: [String!]!
    $rule: SharingRule!
    $requestId: String
  ) {
    openPool(cycleId: $cycleId, studyId: $studyId, name: $name, items: $items, rule: $rule, requestId: $requestId) {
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
const TENDERS = graphql(`
  query TendersToPool {
    studies(first: 500) {
      nodes {
        id
        name
        kind
        revision
        solved {
          revision
        }
      }
    }
  }
`);
const BEHIND = graphql(`
  query PoolsBehindStudy($studyId: ID!) {
    poolsBehindStudy(studyId: $studyId) {
      name
    }
  }
`);

/** Tells whoever corrects a tender that a pool still has the old one. */
export function PoolsBehind({ studyId }: { studyId: string }): ReactNode {
  const { t } = useWords();
  const pools = useRead(BEHIND, { studyId }).data?.poolsBehindStudy ?? [];
  const lines = pools.map(({ name }) =>
    t('The pool “{name}” still has this tender’s earlier figures. Solve it, and bring the new ones in.', { name }),
  );
  return (
    <Problems color="orange" lines={lines}>
      <LinkButton variant="default" href={addressOf('sourcing', { tab: 'POOLS' })}>
        {t('Pooled buying')}
      </LinkButton>
    </Problems>
  );
}

/** Brings one of the company's tenders into a pool, in place of any that it has there. Without a pool, opens one. */
export function Enter({ chain, pool }: { chain: Chain; pool?: Pool }): ReactNode {
  const { t } = useWords();
  const [open, setOpen] = useState(false);
  const [chosen, choose] = useState<string>();
  const studies = useRead(TENDERS, {}, { enabled: open });
  const tenders = (studies.data?.studies.nodes ?? []).flatMap(({ id, name, kind, revision, solved }) =>
    kind === 'PROCUREMENT' ? { id, name, isSolved: solved?.revision === revision } : [],
  );
  const studyId = chosen ?? pool?.entry?.studyId ?? (tenders.find(({ isSolved }) => isSolved) ?? tenders[0])?.id;
  const study = useRead(STUDY, { id: studyId ?? '' }, { enabled: open && !pool && !!studyId }).data?.study;
  const [opening, joining] = [useNamedAction(OPEN), useAction(JOIN, { inline: true })];
  const title = !pool ? t('Open a pool') : pool.isMember ? t('Bring in new figures') : t('Join');
  const close = { onSuccess: () => setOpen(false) };
  const form = studyId && (
    <Form
      submit={!pool ? t('Invite the members') : pool.isMember ? t('Use this study') : t('Join with this study')}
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
        data={tenders.map(({ id, name, isSolved }) => ({
          value: id,
          label: isSolved ? name : t('{name} (to be solved first)', { name }),
        }))}
        onChange={({ target }) => choose(target.value)}
      />
      {!pool && (
        <>
          <TextInput name="name" label={t('Name of the pool')} required />
          <Text size="sm">{t('Items to pool. All members see their codes, names and units.')}</Text>
          {study &&
            caseOf(study).items.map(({ id, name = id, unit }) => (
              <Checkbox key={`${studyId} ${id}`} name="items" value={id} label={unit ? `${name} (${unit})` : name} />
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
        )}{' '}
        {t(
          'If you change your tender while the pool is open, its opener sees that you have, but not how. A tender without a currency counts in {currency}.',
          { currency: chain.currency },
        )}
      </Text>
    </Form>
  );
  return (
    <>
      <Button variant={pool?.isMember && !pool.entry?.isOutdated ? 'default' : 'filled'} onClick={() => setOpen(true)}>
        {title}
      </Button>
      {open && (
        <Dialog title={title} onClose={() => setOpen(false)}>
          <Loaded reading={studies}>
            {() => form || <Text size="sm">{t('First create and solve a procurement study.')}</Text>}
          </Loaded>
        </Dialog>
      )}
    </>
  );
}
