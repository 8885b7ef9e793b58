import { Badge, Button } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { SharedMarketsQuery } from '../generated/graphql';
import type { Value } from '../grid/column';
import { Grid } from '../grid/grid';
import { periodColumns, wordsColumn } from '../plan/line-grid';
import { useWords } from '../shell/preferences';
import { useSession } from '../shell/session';
import { useLeaveWarning } from '../shell/use-leave-warning';
import { Section } from '../ui/layout';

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

export function Consensus({ market }: { market: SharedMarketsQuery['sharedMarkets']['nodes'][number] }): ReactNode {
  const words = useWords();
  const { t } = words;
  const { me, members, periods, stage } = useCycle();
  const { id, revision, customer, item, agreedBy, shares, forecasts, consensus } = market;
  const [agree, propose] = [useAction(AGREE), useAction(PROPOSE)];
  const [draft, setDraft] = useState<{ rows: readonly Forecast[]; revision: number }>();
  const discard = (): void => setDraft(undefined);
  const editable = useSession().is('PLANNER') && stage === 'EXCHANGE' && !!consensus;
  useLeaveWarning(!!draft, discard);

  const rows = draft?.rows ?? [
    ...forecasts.flatMap(({ member, demand }) => demand.map((each) => ({ ...each, member }))),
    ...(consensus ?? []),
  ];
  const whose = ({ member, scenario }: Forecast): string =>
    [members.find(({ code }) => code === member)?.name ?? t('Consensus', 'Consenso'), scenario]
      .filter(Boolean)
      .join(', ');
  const columns = [
    wordsColumn<Forecast>(t('Forecast', 'Pronóstico'), rows, whose),
    ...periodColumns<Forecast>(periods, words, (i) => ({
      set: (row, value) => ({ ...row, quantities: row.quantities.with(i, value ?? 0) }),
      locked: ({ member }) => !!member,
    })),
  ];
  const demand = (rows as Forecast[])
    .filter(({ member }) => !member)
    .map(({ scenario, quantities }) => ({ scenario, quantities: quantities as number[] }));
  const title = t(`Shared market: ${customer}, ${item}`, `Mercado compartido: ${customer}, ${item}`);
  const actions = draft ? (
    <>
      <Button variant="default" onClick={discard}>
        {t('Discard', 'Descartar')}
      </Button>
      <Button
        disabled={demand.some(({ quantities }) => quantities.some((each) => typeof each !== 'number'))}
        onClick={() => propose.mutate({ id, revision: draft.revision, demand }, { onSuccess: discard })}
      >
        {t('Propose this consensus', 'Proponer este consenso')}
      </Button>
    </>
  ) : agreedBy.length === shares.length ? (
    <Badge color="teal">{t('Agreed', 'Acordado')}</Badge>
  ) : (
    editable &&
    !agreedBy.includes(me.code) && (
      <Button onClick={() => agree.mutate({ id, revision })}>{t('Agree', 'Aceptar')}</Button>
    )
  );
  return (
    <Section
      title={title}
      about={t(
        'In the chain’s unit. The joint plan uses the consensus.',
        'En la unidad de la cadena. El plan conjunto usa el consenso.',
      )}
      actions={actions}
    >
      <Grid<Forecast>
        label={title}
        rows={rows}
        columns={columns}
        onChange={editable ? (edited) => setDraft({ rows: edited, revision: draft?.revision ?? revision }) : undefined}
        busy={propose.isPending}
      />
    </Section>
  );
}
