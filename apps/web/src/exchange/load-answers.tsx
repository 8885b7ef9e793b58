import { at, lookupBy } from '@chainplan/lists';
import { Button } from '@mantine/core';
import { type ReactNode, useEffect, useMemo } from 'react';
import { useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { clashAt, Clashes } from '../drafts/clashes';
import { useDraft, useSaving } from '../drafts/use-draft';
import { graphql } from '../generated';
import type { CarrierPlanQuery } from '../generated/graphql';
import type { Column, Value } from '../grid/column';
import { Grid } from '../grid/grid';
import { useWords } from '../language/preferences';
import { periodColumns, wordsColumn } from '../lines/line-grid';
import { itemOf, placeOf } from '../lines/view';
import { Transport } from '../plan/transport';
import { useSession } from '../session/session';
import { Section } from '../ui/layout';
import { Refused } from '../ui/states';

const CARRIER_PLAN = graphql(`
  query CarrierPlan($id: ID!) {
    cycle(id: $id) {
      carrierPlan {
        loads {
          line {
            ...LineWords
          }
          asked
          limits
          confirmed
        }
        transport {
          ...Transport
        }
      }
    }
  }
`);
const LIMIT = graphql(`
  mutation LimitLoads($id: ID!, $limits: [LoadLimitInput!]!) {
    limitLoads(cycleId: $id, limits: $limits) {
      id
    }
  }
`);

type Load = NonNullable<CarrierPlanQuery['cycle']['carrierPlan']>['loads'][number];

const FIELDS = ['asked', 'limits', 'confirmed'] as const;

interface Row {
  lineKey: string;
  field: (typeof FIELDS)[number];
  quantities: Value[];
}

const keyOf = ({ lineKey, field }: Row): string => `${field} ${lineKey}`;

function rowsOf(loads: Load[]): Row[] {
  return loads.flatMap((load) =>
    FIELDS.filter((field) => field !== 'limits' || load.line.partner).map((field) => ({
      lineKey: load.line.key,
      field,
      quantities: load[field].map((size) => size ?? undefined),
    })),
  );
}

interface Watched {
  /** Hears whether limits are typed that are not saved yet. */
  onUnsaved: (isUnsaved: boolean) => void;
}

/** A carrier's part of the exchange: its shippers' requests, its answers, and the trips that follow from them. */
export function LoadAnswers({ onUnsaved }: Watched): ReactNode {
  const { t } = useWords();
  const { id, periods, onlyCarries } = useCycle();
  const { data } = useRead(CARRIER_PLAN, { id });
  const plan = data?.cycle.carrierPlan;
  if (!plan)
    return (
      data &&
      onlyCarries && (
        <Section
          title={t('Requests for room')}
          about={t('None so far. A shipper’s loads show here once it has published its plan.')}
        />
      )
    );
  return (
    <>
      <Answers loads={plan.loads} onUnsaved={onUnsaved} />
      <Transport periods={periods} transport={plan.transport} />
    </>
  );
}

function Answers({ loads, onUnsaved }: Watched & { loads: Load[] }): ReactNode {
  const words = useWords();
  const { t } = words;
  const { id, periods, stage } = useCycle();
  const editable = useSession().is('PLANNER') && stage === 'EXCHANGE';
  const draft = useDraft(
    useMemo(() => rowsOf(loads), [loads]),
    keyOf,
  );
  useEffect(() => {
    onUnsaved(draft.unsaved);
    return () => onUnsaved(false);
  }, [draft.unsaved, onUnsaved]);
  const byKey = lookupBy(loads, ({ line }) => line.key);
  const isEdited = ({ lineKey, field, quantities }: Row, i: number): boolean =>
    field === 'limits' && (quantities[i] ?? null) !== byKey.get(lineKey)?.limits[i];
  const rows = draft.rows.filter(({ lineKey }) => byKey.has(lineKey));
  const limits = rows.flatMap((row) =>
    periods.flatMap((period, i) =>
      isEdited(row, i) ? { lineKey: row.lineKey, period, most: (row.quantities[i] as number | undefined) ?? null } : [],
    ),
  );
  const saving = useSaving(draft, (api) => api.send(LIMIT, { id, limits }));

  const cell = (i: number): Partial<Column<Row>> => ({
    set: (row, value) => ({ ...row, quantities: row.quantities.with(i, value) }),
    locked: ({ field }) => field !== 'limits',
    hint: () => '∞',
    mark(row) {
      if (isEdited(row, i)) return 'edited';
      const { asked, confirmed } = byKey.of(row.lineKey);
      return row.field === 'confirmed' && at(asked, i) - at(confirmed, i) > 0.005 ? 'changed' : undefined;
    },
  });
  const names = { asked: t('Asked for'), limits: t('Your limit'), confirmed: t('You confirm') };
  const lineOf = ({ lineKey }: Row): Load['line'] => byKey.of(lineKey).line;
  const columns = [
    wordsColumn(t('Route'), rows, (row) => (row.field === 'asked' ? itemOf(lineOf(row)) : '')),
    wordsColumn(t('Load'), rows, (row) => (row.field === 'asked' ? placeOf(lineOf(row)) : '')),
    wordsColumn(t('What'), rows, ({ field }) => names[field]),
    ...periodColumns<Row>(periods, words, cell),
  ];
  const title = t('Requests for room');
  const about = [
    t('You confirm all that fits, and what does not is cut in proportion. Yellow is less than was asked for.'),
    editable && t('To take less, type a limit; 0 refuses the load.'),
    t(
      'A limit holds in the baseline. The joint plan may carry more and compensate you, unless you then counter on the load.',
    ),
    loads.some(({ line, asked }) => line.partner && !asked.some(Boolean)) &&
      t('A shipper that asks for no room still ships what its buyer orders, up to your limit.'),
    editable && t('Each shipper gets its own answer once you and all your shippers have published.'),
  ];
  const actions = editable && draft.unsaved && (
    <>
      <Button variant="default" onClick={draft.discard}>
        {t('Discard')}
      </Button>
      <Button
        loading={saving.isPending}
        disabled={limits.some(({ most }) => typeof most === 'string')}
        onClick={saving.save}
      >
        {t('Save the limits')}
      </Button>
    </>
  );
  return (
    <Section title={title} about={about.filter(Boolean).join(' ')} actions={actions}>
      <Clashes draft={draft} columns={columns} nameOf={(row) => `${itemOf(lineOf(row))}: ${placeOf(lineOf(row))}`} />
      <Grid
        label={title}
        rows={rows}
        columns={columns}
        keyOf={keyOf}
        onChange={editable ? draft.edit : undefined}
        errorAt={clashAt(draft, words)}
        busy={saving.isPending}
      />
      <Refused error={saving.error} />
    </Section>
  );
}
