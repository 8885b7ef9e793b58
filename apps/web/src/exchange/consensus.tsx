import { Badge, Button } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { SharedMarketsQuery } from '../generated/graphql';
import type { Value } from '../grid/column';
import { Grid } from '../grid/grid';
import { useWords } from '../language/preferences';
import { periodColumns, wordsColumn } from '../lines/line-grid';
import { useLeaveWarning } from '../navigation/use-leave-warning';
import { useSession } from '../session/session';
import { Chart, COLOURS, type Series } from '../ui/chart';
import { DataTable } from '../ui/layout';

const AGREE = graphql(`
  mutation Agree($id: ID!, $revision: Int!) {
    agreeConsensus(marketId: $id, revision: $revision) {
      id
    }
  }
`);
const PROPOSE = graphql(`
  mutation Propose($id: ID!, $revision: Int!, $demand: [DemandInput!]!) {
    proposeConsensus(marketId: $id, revision: $revision, demand: $demand) {
      id
    }
  }
`);

interface Forecast {
  /** Without one, the consensus. */
  member?: string;
  scenario?: string | null;
  quantities: Value[];
}

interface ConsensusProps {
  market: SharedMarketsQuery['sharedMarkets']['nodes'][number];
  /** The scenarios' probabilities. */
  chances: ReadonlyMap<string, number>;
}

export function Consensus({ market, chances }: ConsensusProps): ReactNode {
  const words = useWords();
  const { t } = words;
  const { me, members, periods, stage } = useCycle();
  const { id, revision, customer, item, agreedBy, shares, forecasts, consensus, scores } = market;
  const [agree, propose] = [useAction(AGREE), useAction(PROPOSE)];
  const [draft, setDraft] = useState<{ rows: readonly Forecast[]; revision: number }>();
  const discard = (): void => setDraft(undefined);
  const editable = useSession().is('PLANNER') && stage === 'EXCHANGE' && !!consensus;
  useLeaveWarning(!!draft, discard);

  const rows: readonly Forecast[] = draft?.rows ?? [
    ...forecasts.flatMap(({ member, demand }) => demand.map((each) => ({ ...each, member }))),
    ...(consensus ?? []),
  ];
  const nameOf = (member?: string | null): string =>
    members.find(({ code }) => code === member)?.name ?? t('Consensus');
  const whose = ({ member, scenario }: Forecast): string => [nameOf(member), scenario].filter(Boolean).join(', ');
  const sideBySide = [...new Set(rows.map(({ member }) => member))].map<Series>((member) => ({
    name: nameOf(member),
    ...(!member && { type: 'limit', colour: COLOURS.bad }),
    values: periods.map((_, i) =>
      rows
        .filter((row) => row.member === member)
        .reduce((mean, row) => mean + (chances.get(row.scenario ?? '') ?? 1) * (Number(row.quantities[i]) || 0), 0),
    ),
  }));
  const columns = [
    wordsColumn<Forecast>(t('Forecast'), rows, whose),
    ...periodColumns<Forecast>(periods, words, (i) => ({
      set: (row, value) => ({ ...row, quantities: row.quantities.with(i, value ?? 0) }),
      locked: ({ member }) => !!member,
    })),
  ];
  const demand = (rows as Forecast[])
    .filter(({ member }) => !member)
    .map(({ scenario, quantities }) => ({ scenario, quantities: quantities as number[] }));
  const title = t('Shared market: {customer}, {item}', { customer, item });
  const closer = t('Whose forecast was closer');
  const actions = draft ? (
    <>
      <Button variant="default" onClick={discard}>
        {t('Discard')}
      </Button>
      <Button
        disabled={demand.some(({ quantities }) => quantities.some((each) => typeof each !== 'number'))}
        onClick={() => propose.mutate({ id, revision: draft.revision, demand }, { onSuccess: discard })}
      >
        {t('Propose this consensus')}
      </Button>
    </>
  ) : agreedBy.length === shares.length ? (
    <Badge color="teal">{t('Agreed')}</Badge>
  ) : (
    editable &&
    !agreedBy.includes(me.code) && <Button onClick={() => agree.mutate({ id, revision })}>{t('Agree')}</Button>
  );
  return (
    <Chart
      title={title}
      about={[
        t('In the chain’s unit. The joint plan uses the consensus.'),
        chances.size > 1 ? t('The chart shows means over the scenarios.') : '',
      ].join(' ')}
      actions={actions}
      categories={periods.map(words.period)}
      series={sideBySide}
      format={(value) => words.quantity(value)}
    >
      <Grid<Forecast>
        label={title}
        rows={rows}
        columns={columns}
        onChange={editable ? (edited) => setDraft({ rows: edited, revision: draft?.revision ?? revision }) : undefined}
        busy={propose.isPending}
      />
      {scores.length > 0 && (
        <DataTable
          label={`${closer}: ${customer}, ${item}`}
          head={[closer, t('Rank in the firm periods')]}
          rows={scores.map(({ member, rank }) => [nameOf(member), rank])}
        />
      )}
    </Chart>
  );
}
