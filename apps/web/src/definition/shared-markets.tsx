import { Button, NativeSelect, SimpleGrid, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAction, useLoad, useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { Unmet } from '../generated/graphql';
import { asOptions, unmetNames } from '../language/names';
import { useWords } from '../language/preferences';
import { Dialog, type Entries, Form, NumberField } from '../ui/form';
import { DataTable, Section } from '../ui/layout';
import { Loaded } from '../ui/states';
import { definitionRows } from './rows';

export const MARKETS = graphql(`
  query SharedMarkets($id: ID!) {
    sharedMarkets(cycleId: $id, first: 1000) {
      nodes {
        id
        customer
        item
        unmet
        shortageCost
        revision
        agreedBy
        shares {
          member
          share
        }
        forecasts {
          member
          demand {
            scenario
            quantities
          }
        }
        consensus {
          scenario
          quantities
        }
        scores {
          member
          rank
        }
      }
    }
  }
`);
const SHARE = graphql(`
  mutation ShareMarket($id: ID!, $revision: Int!, $input: SharedMarketInput!) {
    shareMarket(cycleId: $id, revision: $revision, input: $input) {
      id
    }
  }
`);
const UNSHARE = graphql(`
  mutation UnshareMarket($id: ID!, $revision: Int!) {
    unshareMarket(marketId: $id, revision: $revision) {
      id
    }
  }
`);

export function SharedMarkets({ editable }: { editable: boolean }): ReactNode {
  const { t, quantity, money } = useWords();
  const { id, revision, members, currency } = useCycle();
  const [adding, setAdding] = useState(false);
  const unshare = useAction(UNSHARE);
  const title = t('Shared markets');
  const head = [t('Customer'), t('Item'), t('Shares'), t('Unmet demand'), t('Shortage cost'), ''];
  return (
    <Section
      title={title}
      about={t(
        'Only needed where you and another member serve the same customer. You then agree on one forecast for it.',
      )}
      actions={editable && <Button onClick={() => setAdding(true)}>{t('Share a market')}</Button>}
    >
      {adding && <NewMarket onClose={() => setAdding(false)} />}
      <Loaded reading={useRead(MARKETS, { id })}>
        {({ sharedMarkets: { nodes } }) => {
          const rows = nodes.map((market) => [
            market.customer,
            market.item,
            market.shares
              .map(({ member, share }) => `${members.find(({ code }) => code === member)?.name}: ${quantity(share)}`)
              .join(' · '),
            unmetNames(t)[market.unmet.toLowerCase()],
            money(market.shortageCost, currency),
            editable && (
              <Button
                key={market.id}
                variant="default"
                size="compact-xs"
                onClick={() => unshare.mutate({ id: market.id, revision })}
              >
                {t('Remove##shared markets')}
              </Button>
            ),
          ]);
          return rows.length > 0 ? (
            <DataTable label={title} head={head} rows={rows} textColumns={4} />
          ) : (
            <Text size="sm">{t('You share none.')}</Text>
          );
        }}
      </Loaded>
    </Section>
  );
}

function NewMarket({ onClose }: { onClose: () => void }): ReactNode {
  const { t } = useWords();
  const { id, revision, members, currency } = useCycle();
  const share = useAction(SHARE, { inline: true });
  const items = useLoad(['chain items', id], (api) => definitionRows(api, id, 'ITEMS')).data ?? [];
  function send({ text, number }: Entries): void {
    const shares = members
      .map(({ code }) => ({ member: code, share: number(`share ${code}`) }))
      .filter((each) => each.share !== 0);
    const input = {
      customer: text('customer'),
      item: text('item'),
      unmet: text('unmet').toUpperCase() as Unmet,
      shortageCost: number('cost'),
      shares,
    };
    share.mutate({ id, revision, input }, { onSuccess: onClose });
  }
  return (
    <Dialog title={t('Share a market')} onClose={onClose}>
      <Form submit={t('Save')} state={share} onSubmit={send}>
        <TextInput
          name="customer"
          label={t('Customer')}
          description={t('Each of you uses this name in its own tables.')}
          required
        />
        <NativeSelect
          name="item"
          label={t('Item')}
          data={items.map((item) => ({ value: String(item.id), label: String(item.name ?? item.id) }))}
          required
        />
        <SimpleGrid cols={2}>
          <NativeSelect name="unmet" label={t('Unmet demand')} data={asOptions(unmetNames(t))} />
          <NumberField name="cost" initial={0} label={t('Its cost ({currency} per unit)', { currency })} />
          {members.map(({ code, name, isMe }) => (
            <NumberField
              key={code}
              name={`share ${code}`}
              initial={isMe ? 1 : undefined}
              label={t('Share of {name}', { name })}
            />
          ))}
        </SimpleGrid>
      </Form>
    </Dialog>
  );
}
