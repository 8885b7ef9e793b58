import { groupBy } from '@chainplan/lists';
import { Group, NativeSelect, SimpleGrid, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAction, useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { isActive, SolveStatus, useSolve } from '../cycle/solve';
import { graphql } from '../generated';
import type { LineKind, LineWordsFragment, ReservationQuery } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { useLineChoices, useLineNames } from '../lines/lines';
import { countOf, hasScenarios, itemOf, type View } from '../lines/view';
import { useSession } from '../session/session';
import { Choice } from '../ui/finder';
import { type Entries, Form, NumberField } from '../ui/form';
import { DataTable, Section } from '../ui/layout';
import { Loaded, Problems } from '../ui/states';
import { Adopt } from './adopt';

const ASK = graphql(`
  mutation SuggestReservation(
    $id: ID!
    $lineKey: String!
    $first: String!
    $last: String!
    $price: Float!
    $without: Float
  ) {
    suggestReservation(
      planId: $id
      lineKey: $lineKey
      firstPeriod: $first
      lastPeriod: $last
      shortfallPrice: $price
      without: $without
    ) {
      id
    }
  }
`);
const RESULT = graphql(`
  query Reservation($id: ID!) {
    solve(id: $id) {
      reservation {
        lineKey
        first: firstPeriod
        last: lastPeriod
        shortfallPrice
        without
        reserve
        worth
        wanted {
          scenario
          probability
          quantity
        }
        levels {
          quantity
          taken
          shortfallPayment
          worth
          shifts
        }
        warnings
        commitment
      }
    }
  }
`);

type Lane = LineWordsFragment;

const LANES: LineKind[] = ['INBOUND', 'OUTBOUND'];

/** Only a plan with scenarios, and with lanes to partners, raises the question. */
export function WhatToReserve({ view }: { view: View }): ReactNode {
  const planId = view.id;
  const { t } = useWords();
  const mayAsk = useSession().is('PLANNER', 'MANAGER');
  const solve = useSolve('RESERVATION', planId);
  const isDone = solve?.status === 'DONE';
  const result = useRead(RESULT, { id: solve?.id ?? '' }, { fixed: true, enabled: isDone });
  if (countOf(view, LANES) === 0 || !hasScenarios(view) || (!mayAsk && !isDone)) return null;
  return (
    <Section
      className="no-print"
      title={t('How much to reserve?')}
      about={t(
        'The seller keeps a quantity ready in every scenario, and the buyer pays for what it leaves. This weighs the two on your own data, and only your company sees it.',
      )}
    >
      {mayAsk && <Question planId={planId} periods={view.periods} busy={isActive(solve)} />}
      <SolveStatus solve={solve} />
      {isDone && (
        <Loaded reading={result}>
          {({ solve }) => solve.reservation && <Answer planId={planId} mayAdopt={mayAsk} {...solve.reservation} />}
        </Loaded>
      )}
    </Section>
  );
}

function useLaneName(): (lane: Lane) => string {
  const { t } = useWords();
  return (lane) => {
    const name = lane.partnerName;
    return `${itemOf(lane)} ${lane.kind === 'OUTBOUND' ? t('to {name}', { name }) : t('from {name}', { name })}`;
  };
}

function Question({ planId, periods, busy }: { planId: string; periods: string[]; busy: boolean }): ReactNode {
  const { t, period } = useWords();
  const [{ firmPeriods }, nameOf] = [useCycle(), useLaneName()];
  const ask = useAction(ASK, { inline: true });
  const lanes = useLineChoices(planId, { kinds: LANES });
  const [lane = lanes.nodes[0], setLane] = useState<Lane>();
  const [lineKey, isBuyer] = [lane?.key ?? '', lane?.kind === 'INBOUND'];
  // All lanes of one item and one partner count together.
  const choices = [...groupBy(lanes.nodes, nameOf).values()].map(([first]) => first);
  const spans = periods.map((value) => ({ value, label: period(value) }));
  const send = ({ text, number }: Entries): void =>
    ask.mutate({
      ...{ id: planId, lineKey, first: text('first'), last: text('last') },
      ...{ price: number('shortfallPrice'), without: number('without') },
    });
  return (
    <Form
      submit={t('Suggest a quantity')}
      state={{ isPending: ask.isPending || busy, error: ask.error }}
      onSubmit={send}
    >
      <SimpleGrid cols={{ base: 1, xs: 2, md: 3, xl: 5 }}>
        <Choice
          name="lineKey"
          label={t('Item')}
          list={{ ...lanes, nodes: choices }}
          optionOf={(each) => ({ value: each.key, label: nameOf(each) })}
          chosen={lane}
          onChoose={setLane}
        />
        <NativeSelect
          name="first"
          label={t('First period')}
          data={spans}
          defaultValue={periods[firmPeriods] ?? periods[0]}
        />
        <NativeSelect name="last" label={t('Last period')} data={spans} defaultValue={periods.at(-1)} />
        <NumberField name="shortfallPrice" required label={t('Price of a unit not taken')} />
        {isBuyer && <NumberField name="without" label={t('Sure without reserving')} placeholder="0" />}
      </SimpleGrid>
    </Form>
  );
}

function Answer({
  planId,
  mayAdopt,
  ...answer
}: NonNullable<ReservationQuery['solve']['reservation']> & { planId: string; mayAdopt: boolean }): ReactNode {
  const { t, amount, money, percent, period, quantity } = useWords();
  const [{ currency }, nameOf] = [useCycle(), useLaneName()];
  const { lineKey, first, last, reserve, wanted, levels, commitment } = answer;
  const lane = useLineNames(planId, { keys: [lineKey] }).data?.[0];
  const hasShifts = levels.some(({ shifts }) => shifts);
  const asked = [
    lane && nameOf(lane),
    first === last ? period(first) : `${period(first)} – ${period(last)}`,
    t('{price} for each unit not taken', { price: quantity(answer.shortfallPrice, 4) }),
    lane?.kind === 'INBOUND' && t('{quantity} sure without reserving', { quantity: quantity(answer.without ?? 0) }),
  ];
  const wants = wanted
    .map((each) => `${each.scenario} (${percent(each.probability)}): ${quantity(each.quantity)}`)
    .join('; ');
  return (
    <>
      <div role="status">
        <Text size="sm" c="dimmed">
          {asked.filter(Boolean).join(' · ')}
        </Text>
        <Text fw={650}>
          {reserve > 0
            ? t('Reserve {quantity}. You can expect {worth} more than without.', {
                quantity: quantity(reserve),
                worth: money(answer.worth, currency),
              })
            : t('At this price, no reservation pays.')}
        </Text>
        <Text size="sm">{t('What the buyer would take: {wants}', { wants })}</Text>
      </div>
      <Problems color="orange" lines={answer.warnings} />
      {levels.length > 0 && (
        <DataTable
          label={t('Quantities that were tried')}
          textColumns={0}
          head={[
            t('Reserved'),
            t('Worth to you ({currency})', { currency }),
            t('Expected to be taken'),
            t('Paid for the rest ({currency})', { currency }),
            ...(hasShifts ? [t('Extra shifts')] : []),
          ]}
          rows={levels.map((level) => [
            quantity(level.quantity),
            amount(level.worth),
            quantity(level.taken),
            amount(level.shortfallPayment),
            ...(hasShifts ? [quantity(level.shifts ?? 0)] : []),
          ])}
        />
      )}
      {mayAdopt && commitment && (
        <Group fz="sm">
          <Adopt row={commitment} />
        </Group>
      )}
    </>
  );
}
