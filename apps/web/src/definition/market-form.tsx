import { NativeSelect, SimpleGrid, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { IN_TABLE, usePart } from '../api/paged';
import { useCycle } from '../cycle/cycle';
import { Clashes } from '../drafts/clashes';
import { useSaving } from '../drafts/use-draft';
import { graphql } from '../generated';
import type { SharedMarketsQuery, Unmet } from '../generated/graphql';
import { asOptions, unmetNames } from '../language/names';
import { useWords } from '../language/preferences';
import { readNumber, writeNumber } from '../language/read-number';
import type { Row } from '../tables/definitions';
import { Choice } from '../ui/finder';
import { Dialog, Form, NumberField } from '../ui/form';
import { nameFields, type Texts, useFields } from './use-fields';

const SHARE = graphql(`
  mutation ShareMarket($id: ID!, $revision: Int!, $input: SharedMarketInput!) {
    shareMarket(cycleId: $id, revision: $revision, input: $input) {
      id
    }
  }
`);

export type Market = SharedMarketsQuery['sharedMarkets']['nodes'][number];

interface MarketFormProps {
  /** What is saved, as of `revision`. */
  markets: Market[];
  items: Row[];
  revision: number;
  /** Without it, the market is a new one. */
  opened?: Market;
  onClose: () => void;
}

export function MarketForm({ markets, items, revision, opened, onClose }: MarketFormProps): ReactNode {
  const { t, language } = useWords();
  const { id, members, currency } = useCycle();
  const [customer, setCustomer] = useState(opened?.customer ?? '');
  const [item, setItem] = useState(opened?.item ?? String(items[0]?.id ?? ''));
  const choices = usePart(items, ({ id, name = '' }) => [String(id), String(name)], IN_TABLE);
  // A partner may share the same market first, and then this edits that one.
  const existing = markets.find((each) => each.customer === customer.trim() && each.item === item);
  const saved = existing ?? opened;
  const shareOf = ({ code, isMe }: (typeof members)[number]): string => {
    const share = saved ? saved.shares.find(({ member }) => member === code)?.share : isMe ? 1 : undefined;
    return share === undefined ? '' : writeNumber(share, language);
  };
  const { draft, texts, bind } = useFields({
    unmet: saved?.unmet.toLowerCase() ?? 'lost',
    shortageCost: writeNumber(saved?.shortageCost ?? 0, language),
    ...Object.fromEntries(members.map((member) => [`share ${member.code}`, shareOf(member)])),
  });
  const number = (name: string): number => readNumber(texts[name] ?? '', language) ?? 0;
  const shares = members
    .map(({ code }) => ({ member: code, share: number(`share ${code}`) }))
    .filter(({ share }) => share !== 0);
  const input = {
    customer,
    item,
    unmet: texts['unmet']?.toUpperCase() as Unmet,
    shortageCost: number('shortageCost'),
    shares,
  };
  const refuse = nameFields(([, , i]) => `share ${shares[Number(i)]?.member}`);
  // It is sent even if no field was touched: a new market has defaults, and the server ignores what changes nothing.
  const saving = useSaving(
    { ...draft, unsaved: true },
    (api) => api.send(SHARE, { id, revision, input }).catch(refuse),
    onClose,
  );
  const [unmet, options] = [t('Unmet demand'), asOptions(unmetNames(t))];
  const numbers = [
    { field: 'shortageCost', label: t('Its cost ({currency} per unit)', { currency }) },
    ...members.map(({ code, name }) => ({ field: `share ${code}`, label: t('Share of {name}', { name }) })),
  ];
  const columns = [
    { label: unmet, options, get: (row: Texts) => row['unmet'] },
    ...numbers.map(({ field, label }) => ({ label, get: (row: Texts) => row[field] })),
  ];
  return (
    <Dialog title={t('Share a market')} onClose={onClose} wide>
      <Form submit={t('Save')} state={saving} onSubmit={saving.save}>
        <SimpleGrid cols={{ base: 1, xs: 2 }}>
          <TextInput
            name="customer"
            label={t('Customer')}
            description={t('Each of you uses this name in its own tables.')}
            value={customer}
            onChange={({ target }) => setCustomer(target.value)}
            readOnly={!!opened}
            required
          />
          <Choice
            name="item"
            label={t('Item')}
            description={t("The chain's item.")}
            list={choices}
            optionOf={({ id, name }) => ({ value: String(id), label: String(name ?? id) })}
            chosen={items.find(({ id }) => id === item)}
            onChoose={(chosen) => setItem(String(chosen?.id))}
            disabled={!!opened}
            required
          />
          <NativeSelect {...bind('unmet')} label={unmet} data={options} />
          {numbers.map(({ field, label }) => (
            <NumberField key={field} {...bind(field)} label={label} />
          ))}
        </SimpleGrid>
        {!saving.isPending && !!existing !== !!opened && (
          <Text size="sm" role="status">
            {existing
              ? t('This market is shared already, so saving changes it.')
              : t('This market was removed meanwhile. Saving shares it again.')}
          </Text>
        )}
        {!saving.isPending && <Clashes draft={draft} columns={columns} />}
      </Form>
    </Dialog>
  );
}
