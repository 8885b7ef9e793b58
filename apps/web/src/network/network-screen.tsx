'use client';
import { zip } from '@chainplan/lists';
import { Badge, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useLoad, useRead } from '../api/hooks';
import { useCycle, useMemberName } from '../cycle/cycle';
import { definitionRows, type Lane } from '../definition/rows';
import { graphql } from '../generated';
import type { Translate } from '../language/catalogues';
import { useWords } from '../language/preferences';
import { itemOf, placeOf, type PlanLine, sum, useView } from '../lines/view';
import { addressOf } from '../navigation/address';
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

const valueOf = ({ quantities, unitValues }: PlanLine): number =>
  sum(zip(quantities, unitValues).map(([quantity, value]) => quantity * value));

const site = (name: string, t: Translate): Party => ({ name, column: 1, kind: t('Your site'), isOwn: true });
const partner = (name: string, column: 0 | 2, t: Translate): Party => ({
  name,
  column,
  kind: t('Partner, closed to you'),
  isOwn: false,
});

function flowOf(line: PlanLine, t: Translate): Flow {
  const { kind } = line;
  const other = kind === 'TRANSFER' ? line.partnerSite : (line.partnerName ?? line.customer);
  if (line.site === null || other === null) throw new Error(`A line of the kind ${kind} lacks one of its ends.`);
  const [own, value] = [site(line.site, t), valueOf(line)];
  if (kind === 'INBOUND') return { from: partner(other, 0, t), to: own, value };
  if (kind === 'TRANSFER') return { from: own, to: site(other, t), value };
  return { from: own, to: { ...partner(other, 2, t), ...(kind === 'SALE' && { kind: t('Your customer') }) }, value };
}

export function NetworkScreen(): ReactNode {
  const { t, money, quantity } = useWords();
  const { id, me, members, currency, onlyCarries } = useCycle();
  const plans = useRead(BEST_KNOWN, { id }).data?.cycle;
  const all = useView((plans?.agreedPlan ?? plans?.proposal ?? plans?.approvedPlan)?.id).data?.lines;
  const lines = all?.filter(({ kind }) => ['INBOUND', 'TRANSFER', 'OUTBOUND', 'SALE'].includes(kind));
  const carriage =
    useLoad(['carriage', id], (api) => definitionRows(api, id, 'CARRIAGE') as Promise<Carriage[]>).data ?? [];
  const nameOf = useMemberName();
  const agreed = ({ seller, from, buyer, to }: Lane): Flow =>
    seller === me.code
      ? { from: site(from, t), to: partner(nameOf(buyer), 2, t), value: 0 }
      : { from: partner(nameOf(seller), 0, t), to: site(to, t), value: 0 };
  const [flowsTitle, diagramTitle] = [t('Flows over the horizon'), t('Your sites and partners')];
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
          return lanes.length === 0 && !lines?.length ? (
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
                lines
                  ? t('Each flow is as wide as its value in the latest plan.')
                  : t('Flows get their widths once you have approved a plan.')
              }
            >
              <Diagram
                label={diagramTitle}
                flows={lines?.map((line) => flowOf(line, t)) ?? lanes.map(agreed)}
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
      <Routes carriage={carriage} loads={all?.filter(({ kind }) => kind === 'LOAD') ?? []} />
      {!!lines?.length && (
        <Section title={flowsTitle}>
          <DataTable
            label={flowsTitle}
            textColumns={2}
            head={[t('Lane'), t('Item'), t('Quantity'), t('Value')]}
            rows={lines
              .filter(({ quantities }) => quantities.some(Boolean))
              .map((line) => [
                placeOf(line),
                itemOf(line),
                quantity(sum(line.quantities)),
                money(valueOf(line), currency),
              ])}
          />
        </Section>
      )}
    </>
  );
}
