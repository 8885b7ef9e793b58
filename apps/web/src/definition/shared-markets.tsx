import { Button, Group, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAction, useLoad } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import { unmetNames } from '../language/names';
import { useWords } from '../language/preferences';
import { ConfirmButton } from '../ui/form';
import { DataTable, Section } from '../ui/layout';
import { Loaded } from '../ui/states';
import { type Market, MarketForm } from './market-form';
import { definitionRows, revisionOf } from './rows';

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
const UNSHARE = graphql(`
  mutation UnshareMarket($id: ID!, $revision: Int!) {
    unshareMarket(marketId: $id, revision: $revision) {
      id
    }
  }
`);

export function SharedMarkets({ editable }: { editable: boolean }): ReactNode {
  const { t, quantity, exactMoney } = useWords();
  const { id, members, currency } = useCycle();
  const [open, setOpen] = useState<{ market?: Market }>();
  const unshare = useAction(UNSHARE);
  // The revision is read first, so that the markets are never older than it.
  const reading = useLoad(['shared markets', id], async (api) => ({
    revision: await revisionOf(api, id),
    markets: (await api.send(MARKETS, { id })).sharedMarkets.nodes,
    items: await definitionRows(api, id, 'ITEMS'),
  }));
  const title = t('Shared markets');
  const head = [t('Customer'), t('Item'), t('Shares'), t('Unmet demand'), t('Shortage cost'), ''];
  const small = { variant: 'default', size: 'compact-xs' };
  return (
    <Section
      title={title}
      about={t(
        'Only needed where you and another member serve the same customer. You then agree on one forecast for it.',
      )}
      actions={editable && <Button onClick={() => setOpen({})}>{t('Share a market')}</Button>}
    >
      <Loaded reading={reading}>
        {(saved) => {
          const rows = saved.markets.map((market) => [
            market.customer,
            market.item,
            market.shares
              .map(({ member, share }) => `${members.find(({ code }) => code === member)?.name}: ${quantity(share)}`)
              .join(' · '),
            unmetNames(t)[market.unmet.toLowerCase()],
            exactMoney(market.shortageCost, currency),
            editable && (
              <Group key={market.id} gap={6} justify="flex-end">
                <Button {...small} onClick={() => setOpen({ market })}>
                  {t('Edit')}
                </Button>
                <ConfirmButton
                  {...small}
                  label={t('Remove##shared markets')}
                  question={t('Each member then plans for {customer} on its own.', { customer: market.customer })}
                  onConfirm={() => unshare.mutate({ id: market.id, revision: saved.revision })}
                />
              </Group>
            ),
          ]);
          return (
            <>
              {open && <MarketForm {...saved} opened={open.market} onClose={() => setOpen(undefined)} />}
              {rows.length > 0 ? (
                <DataTable label={title} head={head} rows={rows} textColumns={4} />
              ) : (
                <Text size="sm">{t('You share none.')}</Text>
              )}
            </>
          );
        }}
      </Loaded>
    </Section>
  );
}
