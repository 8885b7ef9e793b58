import { zip } from '@chainplan/lists';
import { Badge, Button } from '@mantine/core';
import { type ReactNode, useMemo } from 'react';
import { useAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { clashAt, Clashes } from '../drafts/clashes';
import { useDraft } from '../drafts/use-draft';
import { graphql } from '../generated';
import type { SharedMarketsQuery } from '../generated/graphql';
import type { Value } from '../grid/column';
import { Grid } from '../grid/grid';
import { useWords } from '../language/preferences';
import type { Words } from '../language/words';
import { differences, type Figures, shortened } from '../lines/differences';
import { periodColumns, wordsColumn } from '../lines/line-grid';
import { useSession } from '../session/session';
import { Chart, COLOURS, type Series } from '../ui/chart';
import { DataTable } from '../ui/layout';
import { SignButton, useAsRead } from '../ui/sign-button';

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

type Market = SharedMarketsQuery['sharedMarkets']['nodes'][number];

const keyOf = ({ member, scenario }: Forecast): string => JSON.stringify([member, scenario]);
const versionOf = ({ consensus }: Market): string => JSON.stringify(consensus);

function rowsOf({ forecasts, consensus }: Pick<Market, 'forecasts' | 'consensus'>): Forecast[] {
  return [
    ...forecasts.flatMap(({ member, demand }) => demand.map((each) => ({ ...each, member }))),
    ...(consensus ?? []),
  ];
}

function cellsOf(read: Market, latest: Market, periods: string[], { period, quantity }: Words): Figures {
  return zip(read.consensus ?? [], latest.consensus ?? []).flatMap(([before, { scenario, quantities }]) =>
    zip(periods, before.quantities, quantities).map(
      ([label, from, to]) =>
        [[scenario, period(label)].filter(Boolean).join(', '), quantity(from, 6), quantity(to, 6)] as const,
    ),
  );
}

interface ConsensusProps {
  market: Market;
  /** The scenarios' probabilities. */
  chances: ReadonlyMap<string, number>;
}

export function Consensus({ market, chances }: ConsensusProps): ReactNode {
  const words = useWords();
  const { t } = words;
  const { me, members, periods, stage } = useCycle();
  const { id, customer, item, agreedBy, shares, forecasts, consensus, scores } = market;
  const [agree, propose] = [useAction(AGREE), useAction(PROPOSE)];
  const draft = useDraft(
    useMemo(() => rowsOf({ forecasts, consensus }), [forecasts, consensus]),
    keyOf,
  );
  const { rows, unsaved, discard } = draft;
  const editable = useSession().is('PLANNER') && stage === 'EXCHANGE' && !!consensus;
  const asRead = useAsRead(market, versionOf);
  if (asRead.changed && (!asRead.read.consensus || (agreedBy.includes(me.code) && !unsaved))) asRead.accept(market);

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
  // Whoever proposes a consensus agrees to it, also to the cells that a partner has changed meanwhile.
  const signing = {
    latest: market,
    asRead,
    versionOf,
    changes: (read: Market, latest: Market) =>
      shortened(differences(cellsOf(read, latest, periods, words), words), words),
  };
  const actions = unsaved ? (
    <>
      <Button variant="default" onClick={discard}>
        {t('Discard')}
      </Button>
      <SignButton
        {...signing}
        label={t('Propose this consensus')}
        loading={propose.isPending}
        disabled={
          !editable ||
          draft.clashes.length > 0 ||
          demand.some(({ quantities }) => quantities.some((each) => typeof each !== 'number'))
        }
        onSign={({ revision }) => propose.mutate({ id, revision, demand }, { onSuccess: discard })}
      />
    </>
  ) : agreedBy.length === shares.length ? (
    <Badge color="teal">{t('Agreed')}</Badge>
  ) : (
    editable &&
    !agreedBy.includes(me.code) && (
      <SignButton
        {...signing}
        label={t('Agree')}
        loading={agree.isPending}
        onSign={({ revision }) => agree.mutate({ id, revision })}
      />
    )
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
      <Clashes draft={draft} columns={columns} nameOf={whose} />
      <Grid<Forecast>
        label={title}
        rows={rows}
        columns={columns}
        keyOf={keyOf}
        onChange={editable ? draft.edit : undefined}
        errorAt={clashAt(draft, words)}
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
