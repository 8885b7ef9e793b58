'use client';
import { zip } from '@chainplan/lists';
import { Badge, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useLoad, useRead } from '../api/hooks';
import { useCycle, useMemberName } from '../cycle/cycle';
import { definitionRows, type Lane } from '../definition/rows';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { itemOf, placeOf, type PlanLine, sum, useView } from '../lines/view';
import { addressOf } from '../navigation/address';
import { DataTable, Heading, Section } from '../ui/layout';
import { LinkButton, Loaded, Notice } from '../ui/states';
import { BOX, type Flow, layOut, type Party, WIDTH } from './layout';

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
const LONGEST_NAME = 21;

const valueOf = ({ quantities, unitValues }: PlanLine): number =>
  sum(zip(quantities, unitValues).map(([quantity, value]) => quantity * value));

function flowOf(line: PlanLine): Flow {
  const { kind, site } = line;
  const other = kind === 'TRANSFER' ? line.partnerSite : (line.partnerName ?? line.customer);
  if (site === null || other === null) throw new Error(`A line of the kind ${kind} lacks one of its ends.`);
  const own: Party = { name: site, column: 1 };
  const value = valueOf(line);
  if (kind === 'INBOUND') return { from: { name: other, column: 0 }, to: own, value };
  if (kind === 'TRANSFER') return { from: own, to: { name: other, column: 1 }, value };
  return { from: own, to: { name: other, column: 2, isCustomer: kind === 'SALE' }, value };
}

export function NetworkScreen(): ReactNode {
  const { t, money, quantity } = useWords();
  const { id, me, members, currency } = useCycle();
  const plans = useRead(BEST_KNOWN, { id }).data?.cycle;
  const lines = useView((plans?.agreedPlan ?? plans?.proposal ?? plans?.approvedPlan)?.id).data?.lines.filter(
    ({ kind }) => ['INBOUND', 'TRANSFER', 'OUTBOUND', 'SALE'].includes(kind),
  );
  const nameOf = useMemberName();
  const agreed = ({ seller, from, buyer, to }: Lane): Flow =>
    seller === me.code
      ? { from: { name: from, column: 1 }, to: { name: nameOf(buyer), column: 2 }, value: 0 }
      : { from: { name: nameOf(seller), column: 0 }, to: { name: to, column: 1 }, value: 0 };
  const [flowsTitle, diagramTitle] = [t('Flows over the horizon'), t('Your sites and partners')];
  return (
    <>
      <Heading
        title={t('Network')}
        about={t(
          'You see your own lanes. What happens inside a partner, or between others, is closed to you, as yours is to them.',
        )}
      />
      <Loaded reading={useLoad(['lanes', id], (api) => definitionRows(api, id, 'LANES') as Promise<Lane[]>)}>
        {(lanes) => {
          const further = members.filter(
            ({ code, isMe }) => !isMe && !lanes.some(({ seller, buyer }) => seller === code || buyer === code),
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
              <Diagram label={diagramTitle} flows={lines?.map(flowOf) ?? lanes.map(agreed)} />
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

function Diagram({ label, flows }: { label: string; flows: Flow[] }): ReactNode {
  const { t, money } = useWords();
  const { currency } = useCycle();
  const { height, boxes, paths } = layOut(flows);
  const kindOf = ({ column, isCustomer }: Party): string =>
    column === 1 ? t('Your site') : isCustomer ? t('Your customer') : t('Partner, closed to you');
  return (
    <div className="scrolls" tabIndex={0} role="region" aria-label={label}>
      <svg viewBox={`0 0 ${WIDTH} ${height}`} role="img" aria-label={label} className="network">
        {paths.map(({ path, width, from, to, value }) => (
          <path key={path} d={path} strokeWidth={width} data-idle={value === 0}>
            <title>{`${from.name} → ${to.name}: ${money(value, currency)}`}</title>
          </path>
        ))}
        {boxes.map((box) => (
          <g
            key={`${box.x} ${box.y}`}
            transform={`translate(${box.x} ${box.y - BOX.height / 2})`}
            data-own={box.column === 1}
          >
            <title>{box.name}</title>
            <rect {...BOX} rx={8} />
            <text x={12} y={20} fontWeight={650}>
              {box.name.length > LONGEST_NAME ? `${box.name.slice(0, LONGEST_NAME - 1)}…` : box.name}
            </text>
            <text x={12} y={36} fontSize={10.5}>
              {kindOf(box)}
            </text>
          </g>
        ))}
      </svg>
    </div>
  );
}
