'use client';
import { Button, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction, useRead } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { Exceptions } from '../cycle/exceptions';
import { NotYet, StageBar } from '../cycle/progress';
import { isActive, SolveStatus, useSolve } from '../cycle/solve';
import { REOPEN } from '../definition/definition-screen';
import { MARKETS } from '../definition/shared-markets';
import { graphql } from '../generated';
import { OutcomeFigures, useProposal } from '../negotiation/outcome';
import { LineGrid } from '../plan/line-grid';
import { useWords } from '../shell/preferences';
import { ConfirmButton } from '../ui/form';
import { Heading, Section } from '../ui/layout';
import { Loaded } from '../ui/states';
import { Consensus } from './consensus';

const PUBLICATIONS = graphql(`
  query Publications($id: ID!) {
    publications(cycleId: $id, first: 1000) {
      nodes {
        from
        to
        lines {
          kind
          label
          unit
          quantities
        }
      }
    }
  }
`);
const PUBLISH = graphql(`
  mutation Publish($id: ID!) {
    publishPlan(cycleId: $id) {
      id
    }
  }
`);
const SOLVE = graphql(`
  mutation SolveJointly($id: ID!) {
    startJointSolve(cycleId: $id) {
      id
    }
  }
`);

export function ExchangeScreen(): ReactNode {
  const { t } = useWords();
  const { id, stage, me, members } = useCycle();
  const [publish, start, reopen] = [useAction(PUBLISH), useAction(SOLVE), useAction(REOPEN)];
  const [solve, proposal] = [useSolve('JOINT'), useProposal().data];
  const markets =
    useRead(MARKETS, { id }).data?.sharedMarkets.nodes.filter(({ forecasts }) => forecasts.length > 0) ?? [];
  const about = t(
    'Partners see the orders and shipments that you plan on their lanes, and whatever you chose to share. Never your costs.',
    'Sus socios ven los pedidos y envíos que usted planea en sus rutas, y lo que haya decidido compartir. Nunca sus costos.',
  );
  const heading = <Heading title={t('Exchange', 'Intercambio')} about={about} />;
  if (stage === 'DEFINITION' || stage === 'LOCAL_PLAN')
    return (
      <>
        {heading}
        <NotYet
          title={t(
            'The exchange starts once all have approved a plan',
            'El intercambio empieza cuando todos aprueban un plan',
          )}
        />
      </>
    );
  return (
    <>
      {heading}
      <StageBar stage="EXCHANGE" roles={['PLANNER']}>
        <ConfirmButton
          variant="default"
          label={t('Change my plan', 'Cambiar mi plan')}
          question={t(
            'The cycle goes back to the local plans, and every member publishes again.',
            'El ciclo vuelve a los planes locales, y cada miembro publica de nuevo.',
          )}
          onConfirm={() => reopen.mutate({ id, stage: 'LOCAL_PLAN' })}
        />
        {!me.published && (
          <Button loading={publish.isPending} onClick={() => publish.mutate({ id })}>
            {t('Publish my plan', 'Publicar mi plan')}
          </Button>
        )}
        {members.every(({ published }) => published) && (
          <Button loading={start.isPending || isActive(solve)} onClick={() => start.mutate({ id })}>
            {t('Start the joint solve', 'Iniciar la optimización conjunta')}
          </Button>
        )}
      </StageBar>
      <SolveStatus solve={solve} />
      {proposal && <OutcomeFigures proposal={proposal} />}
      {markets.map((market) => (
        <Consensus key={market.id} market={market} />
      ))}
      <Publications side="to" title={t('What partners show you', 'Lo que le muestran sus socios')} />
      <Publications side="from" title={t('What you show partners', 'Lo que usted muestra a sus socios')} />
      {stage === 'EXCHANGE' && <Exceptions />}
    </>
  );
}

function Publications({ side, title }: { side: 'from' | 'to'; title: string }): ReactNode {
  const { t } = useWords();
  const { id, me, members, periods } = useCycle();
  const kinds = {
    ORDERS: t('Plans to order', 'Planea pedir'),
    CONFIRMATIONS: t('Plans to ship', 'Planea enviar'),
    FORECASTS: t('Forecast', 'Pronóstico'),
    STOCK: t('Stock', 'Inventario'),
    CAPACITY: t('Capacity', 'Capacidad'),
  };
  return (
    <Section title={title}>
      <Loaded reading={useRead(PUBLICATIONS, { id })}>
        {({ publications: { nodes } }) => {
          const rows = nodes
            .filter((each) => each[side] === me.code)
            .flatMap(({ from, to, lines }) =>
              lines.map((line) => ({
                ...line,
                partner: members.find(({ code }) => code === (side === 'to' ? from : to))!.name,
              })),
            );
          if (rows.length === 0)
            return <Text size="sm">{t('Nothing is published yet.', 'Aún no se ha publicado nada.')}</Text>;
          return (
            <LineGrid
              label={title}
              periods={periods}
              rows={rows}
              describe={{
                [t('Partner', 'Socio')]: ({ partner }) => partner,
                [t('What', 'Qué')]: ({ kind }) => kinds[kind],
                [t('Item', 'Artículo')]: ({ label, unit }) => (unit ? `${label} (${unit})` : label),
              }}
            />
          );
        }}
      </Loaded>
    </Section>
  );
}
