import { Button, Checkbox, Chip, Group, Popover, Stack, Text } from '@mantine/core';
import { IconChevronDown } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { useAction } from '../api/hooks';
import { graphql } from '../generated';
import type { DataTable } from '../generated/graphql';
import type { Translate } from '../language/catalogues';
import { useWords } from '../language/preferences';
import type { Dataset } from './datasets';

const SET_NEED = graphql(`
  mutation SetDataNeed($id: ID!, $need: String!, $isNeeded: Boolean!) {
    setDataNeed(datasetId: $id, need: $need, isNeeded: $isNeeded) {
      id
    }
  }
`);

/** The tables that each kind of business needs, beside items, sites and stocks. */
export const TABLES_FOR: Record<string, DataTable[]> = {
  make: ['OPERATIONS', 'BOM', 'RESOURCES'],
  buy: ['PURCHASES'],
  sell: ['DEMANDS', 'OUTLETS'],
};

/** Each is offered only to the kind of business that can have it. */
function featuresOf(t: Translate): { feature: string; kind?: string; label: string }[] {
  return [
    { feature: 'suppliers', kind: 'buy', label: t('Our suppliers have lead times, minimums or price tiers') },
    { feature: 'batches', kind: 'make', label: t('We make in batches, or a line keeps its setup') },
    { feature: 'recipes', kind: 'make', label: t('An item has several recipes, or by-products') },
    { feature: 'crews', kind: 'make', label: t('Work also needs crews or tools, or extra shifts') },
    { feature: 'shelfLife', label: t('Our goods expire, or are scrapped') },
    { feature: 'customerOrders', kind: 'sell', label: t('Customers place orders with due dates') },
    { feature: 'days', label: t('We count in days, with working calendars') },
    { feature: 'transport', label: t('We ship on our own trucks, with carriers, or by several modes') },
    { feature: 'commitments', label: t('We agree volumes with partners over several periods') },
    { feature: 'families', label: t('Our items come in families') },
  ];
}

interface BusinessProps {
  dataset: Dataset;
  /** The kinds of business and the features that the data has values for, and that cannot be put out of sight. */
  used: readonly string[];
}

/** What the company says of itself decides which tables and columns it and its colleagues see. */
export function Business({ dataset: { id, needs }, used }: BusinessProps): ReactNode {
  const { t } = useWords();
  const set = useAction(SET_NEED);
  const [asked, setAsked] = useState<Record<string, boolean | undefined>>({});
  const has = (need: string): boolean => used.includes(need) || (asked[need] ?? needs.includes(need));
  const toggle = (need: string): void => {
    const ask = (isNeeded?: boolean): void => setAsked((all) => ({ ...all, [need]: isNeeded }));
    ask(!has(need));
    // A refusal has been shown by then.
    void Promise.allSettled([set.mutateAsync({ id, need, isNeeded: !has(need) })]).then(() => ask());
  };
  // A company with goods of its own becomes a carrier through the definition.
  const kinds = {
    make: t('We make things'),
    buy: t('We buy outside the chain'),
    sell: t('We sell to customers'),
    ...((has('carry') || !Object.keys(TABLES_FOR).some(has)) && { carry: t('We carry for others') }),
  };
  const offered = featuresOf(t).filter(({ feature, kind }) => !kind || has(kind) || has(feature));
  const count = offered.filter(({ feature }) => has(feature)).length;
  return (
    <Group gap={6}>
      <Text size="sm">{t('What does your company do?')}</Text>
      {Object.entries(kinds).map(([kind, label]) => (
        <Chip key={kind} variant="light" checked={has(kind)} onChange={() => used.includes(kind) || toggle(kind)}>
          {label}
        </Chip>
      ))}
      <Popover position="bottom-start" shadow="md" width={340} trapFocus returnFocus>
        <Popover.Target>
          <Button variant="subtle" size="compact-md" fz="sm" rightSection={<IconChevronDown size={14} />}>
            {count > 0 ? t('What else applies ({count})', { count }) : t('What else applies')}
          </Button>
        </Popover.Target>
        <Popover.Dropdown>
          <Stack gap="sm">
            {offered.map(({ feature, label }) => (
              <Checkbox
                key={feature}
                label={label}
                description={used.includes(feature) && t('Your data has figures for this.')}
                checked={has(feature)}
                disabled={used.includes(feature)}
                onChange={() => toggle(feature)}
              />
            ))}
            <Text size="xs" c="dimmed">
              {t('Each adds its tables and columns, for your colleagues too.')}
            </Text>
          </Stack>
        </Popover.Dropdown>
      </Popover>
    </Group>
  );
}
