'use client';
import { zip } from '@chainplan/lists';
import { Badge, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useLoad, useRead } from '../api/hooks';
import { IN_TABLE } from '../api/paged';
import { useCycle, useMemberName } from '../cycle/cycle';
import { definitionRows, type Lane } from '../definition/rows';
import { graphql } from '../generated';
import type { FlowsQuery, LineKind } from '../generated/graphql';
import type { Translate } from '../language/catalogues';
import { useWords } from '../language/preferences';
import { allLines, type PlanLine, useLines } from '../lines/lines';
import { countOf, itemOf, placeOf, sum, useView, type View } from '../lines/view';
import { addressOf } from '../navigation/address';
import { Finder } from '../ui/finder';
import { DataTable, Heading, Section } from '../ui/layout';
import { LinkButton, Loaded, Notice } from '../ui/states';
import { Diagram } from './diagram';
import type { Flow, Party } from './layout';
import { type Carriage, Routes } from './routes';

const BEST_KNOWN = graphql(`
  query BestKnown($id: ID!) {
    cycle(id: $id) {
      agreedPlan {
        id
      }
      proposal {
        id
      }
      approvedPlan {
        id
      }
    }
  }
`);
const FLOWS = graphql(`
  query Flows($id: ID!) {
    plan(id: $id) {
      view {
        flows {
          kind
          site
          other
          value
        }
      }
    }
  }
`);
const FLOWING: LineKind[] = ['INBOUND', 'TRANSFER', 'OUTBOUND', 'SALE'];

const valueOf = ({ quantities, unitValues }: PlanLine): number =>
  sum(zip(quantities, unitValues).map(([quantity, value]) => quantity * value));

const site = (name: string, t: Translate): Party => ({ name, column: 1, kind: t('Your site'), isOwn: true });
const partner = (name: string, column: 0 | 2, t: Translate): Party => ({
  name,
  column,
  kind: t('Partner, closed to you'),
  isOwn: false,
});

function flowOf({ kind, other, value, ...flow }: FlowsQuery['plan']['view']['flows'][number], t: Translate): Flow {
  const own = site(flow.site, t);
  if (kind === 'INBOUND') return { from: partner(other, 0, t), to: own, value };
  if (kind === 'TRANSFER') return { from: own, to: site(other, t), value };
  return { from: own, to: { ...partner(other, 2, t), ...(kind === 'SALE' && { kind: t('Your customer') }) }, value };
}

export function NetworkScreen(): ReactNode {
  const { t, money } = useWords();
  const { id, me, members, currency, onlyCarries } = useCycle();
  const plans = useRead(BEST_KNOWN, { id }).data?.cycle;
  const planId = (plans?.agreedPlan ?? plans?.proposal ?? plans?.approvedPlan)?.id ?? '';
  const ofPlan = { fixed: true, enabled: planId !== '' };
  const flows = useRead(FLOWS, { id: planId }, ofPlan).data?.plan.view.flows;
  const loads = useLoad(['loads', planId], (api) => allLines(api, planId, { kinds: 'LOAD' }), ofPlan).data ?? [];
  const view = useView(planId).data;
  const carriage =
    useLoad(['carriage', id], (api) => definitionRows(api, id, 'CARRIAGE') as Promise<Carriage[]>).data ?? [];
  const nameOf = useMemberName();
  const agreed = ({ seller, from, buyer, to }: Lane): Flow =>
    seller === me.code
      ? { from: site(from, t), to: partner(nameOf(buyer), 2, t), value: 0 }
      : { from: partner(nameOf(seller), 0, t), to: site(to, t), value: 0 };
  const diagramTitle = t('Your sites and partners');
  return (
    <>
      <Heading
        title={t('Network')}
        about={
          onlyCarries
            ? t('You see the size and the sites of each load on your routes, and no item or price.')
            : t(
                'You see your own lanes. What happens inside a partner, or between others, is closed to you, as yours is to them.',
              )
        }
      />
      <Loaded reading={useLoad(['lanes', id], (api) => definitionRows(api, id, 'LANES') as Promise<Lane[]>)}>
        {(lanes) => {
          if (onlyCarries) return null;
          const further = members.filter(
            ({ code, isMe }) =>
              !isMe &&
              !lanes.some(({ seller, buyer }) => seller === code || buyer === code) &&
              !carriage.some(({ carrier, shipper }) => carrier === code || shipper === code),
          );
          return lanes.length === 0 && !flows?.length ? (
            <Notice
              title={t('You have no lanes yet')}
              action={
                <LinkButton href={addressOf('definition', { id, tab: 'lanes' })}>{t('Agree on lanes')}</LinkButton>
              }
            />
          ) : (
            <Section
              title={diagramTitle}
              about={
                flows
                  ? t('Each flow is as wide as its value in the latest plan.')
                  : t('Flows get their widths once you have approved a plan.')
              }
            >
              <Diagram
                label={diagramTitle}
                flows={flows?.map((flow) => flowOf(flow, t)) ?? lanes.map(agreed)}
                format={(value) => money(value, currency)}
              />
              {further.length > 0 && (
                <Group gap={6}>
                  <Text size="sm" c="dimmed">
                    {t('Also in the chain:')}
                  </Text>
                  {further.map(({ code, name }) => (
                    <Badge key={code} variant="default" size="lg" fz="xs">
                      {name}
                    </Badge>
                  ))}
                </Group>
              )}
            </Section>
          );
        }}
      </Loaded>
      <Routes carriage={carriage} loads={loads} />
      {view && countOf(view, FLOWING) > 0 && <FlowTable view={view} />}
    </>
  );
}

/** Of many, those that are worth most come first. */
function FlowTable({ view }: { view: View }): ReactNode {
  const { t, money, quantity } = useWords();
  const { currency } = useCycle();
  const largest = countOf(view, FLOWING) > IN_TABLE ? 'VALUE' : undefined;
  const list = useLines(
    view.id,
    { kinds: FLOWING, having: 'QUANTITY', largest },
    { size: largest ? IN_TABLE / 4 : IN_TABLE },
  );
  const title = t('Flows over the horizon');
  const rows = list.nodes.map((line) => [
    placeOf(line),
    itemOf(line),
    quantity(sum(line.quantities)),
    money(valueOf(line), currency),
  ]);
  return (
    <Section title={title} about={largest && t('Those that are worth most come first.')}>
      <Finder label={title} list={list} />
      <Loaded reading={list.reading}>
        {() => (
          <DataTable
            label={title}
            textColumns={2}
            head={[t('Lane'), t('Item'), t('Quantity'), t('Value')]}
            rows={rows}
          />
        )}
      </Loaded>
    </Section>
  );
}
