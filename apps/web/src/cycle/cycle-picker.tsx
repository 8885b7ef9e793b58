import { NativeSelect } from '@mantine/core';
import type { ReactNode } from 'react';
import { useRead } from '../api/hooks';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { useChoice } from '../navigation/address';
import { useCycle } from './cycle';

const CYCLES = graphql(`
  query Cycles($chainId: ID!) {
    cycles(chainId: $chainId) {
      nodes {
        id
        number
        startPeriod
      }
    }
  }
`);

export function CyclePicker(): ReactNode {
  const { t, date } = useWords();
  const { id, chain } = useCycle();
  const [, choose] = useChoice('id');
  const cycles = useRead(CYCLES, { chainId: chain.id }).data?.cycles.nodes ?? [];
  const data = cycles.map(({ id, number, startPeriod }) => ({
    value: id,
    label: t('Cycle {number}, from {startPeriod}', { number, startPeriod: date(startPeriod) }),
  }));
  return (
    cycles.length > 1 && (
      <NativeSelect aria-label={t('Cycle')} data={data} value={id} onChange={(event) => choose(event.target.value)} />
    )
  );
}
