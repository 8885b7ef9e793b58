import { Anchor, List, ThemeIcon } from '@mantine/core';
import { IconCheck } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { StudyKind } from '../generated/graphql';
import type { Translate } from '../language/catalogues';
import { useWords } from '../language/preferences';
import type { Row } from '../tables/definitions';
import { Section } from '../ui/layout';
import type { Grids } from './draft';

const FIRST_PERIODS = 3;

/** A case without rows. A tender starts with the coming months. */
export function blankCase(kind: StudyKind, name: string): Row {
  if (kind === 'SUPPLIER_RISK') return { kind: 'supplier-risk', name, fullPrices: true, suppliers: [] };
  if (kind === 'MAKE_OR_BUY') return { kind: 'make-or-buy', name, stages: [], sources: [] };
  const today = new Date();
  const periods = Array.from({ length: FIRST_PERIODS }, (_, i) =>
    new Date(Date.UTC(today.getFullYear(), today.getMonth() + 1 + i)).toISOString().slice(0, 7),
  );
  return { kind: 'procurement', name, periods, items: [], suppliers: [], offers: [], discounts: [], goals: [] };
}

interface Step {
  grid: string;
  /** It is done once a row has all of these. */
  needs: string[];
  text: string;
}

function stepsFor(grids: Grids, t: Translate): Step[] {
  if (grids['offers']) {
    return [
      { grid: 'periods', needs: ['label'], text: t('Check the periods that you buy for.') },
      { grid: 'items', needs: ['id', 'demand'], text: t('List the items: a code, and the demand in a period.') },
      { grid: 'suppliers', needs: ['id'], text: t('List the suppliers, each with a code.') },
      { grid: 'offers', needs: ['supplier', 'item'], text: t('Enter the offers: a supplier, an item and its price.') },
    ];
  }
  if (grids['stages']) {
    return [
      {
        grid: 'settings',
        needs: ['demand', 'lossCost'],
        text: t('In Settings, give the demand and what a lost unit costs.'),
      },
      { grid: 'stages', needs: ['id'], text: t('List the stages in the order of production, each with a code.') },
      {
        grid: 'sources',
        needs: ['stage', 'id', 'unitCost'],
        text: t('List who could do each stage: a code, a unit cost and the chance of failure.'),
      },
    ];
  }
  return [
    {
      grid: 'settings',
      needs: ['demand', 'lossCost', 'emergencyCost'],
      text: t('In Settings, give the demand, what a lost unit costs, and the price of an emergency unit.'),
    },
    {
      grid: 'suppliers',
      needs: ['id', 'unitCost'],
      text: t('List the suppliers: a code, a price and the chance of failure.'),
    },
  ];
}

/** The least that a blank study needs, ticked off as it is filled in. */
export function Guide({ grids, onOpen }: { grids: Grids; onOpen: (grid: string) => void }): ReactNode {
  const { t } = useWords();
  const steps = stepsFor(grids, t).map(({ grid, needs, text }, i) => {
    const isDone = grids[grid]?.some((row) => needs.every((name) => (row[name] ?? null) !== null));
    const icon = (
      <ThemeIcon size={22} radius="xl" variant={isDone ? 'filled' : 'default'} fz="xs">
        {isDone ? <IconCheck size={14} role="img" aria-label={t('Done')} /> : i + 1}
      </ThemeIcon>
    );
    return (
      <List.Item key={grid} icon={icon}>
        {grid === 'settings' ? (
          text
        ) : (
          <Anchor component="button" size="sm" ta="left" onClick={() => onOpen(grid)}>
            {text}
          </Anchor>
        )}
      </List.Item>
    );
  });
  return (
    <Section
      title={t('First steps')}
      about={t('Type in the grids, or paste from a spreadsheet. The rest is optional. Then press Solve.')}
    >
      <List size="sm" spacing={6} center>
        {steps}
      </List>
    </Section>
  );
}
