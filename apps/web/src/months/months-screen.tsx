'use client';
import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import { lineKindNames } from '../language/names';
import { useWords } from '../language/preferences';
import type { Words } from '../language/words';
import { LineGrid } from '../lines/line-grid';
import { useSession } from '../session/session';
import { Heading, Section } from '../ui/layout';
import { Loaded, Notice, Problems } from '../ui/states';
import { Account } from './account';
import { ExpectedGain } from './expected-gain';
import { Offers } from './feedback';
import { type FamilyLine, familyHeading, familyOf, type MonthlyPlan, useLevel } from './level';
import { WeeksOfMonth } from './weeks-of-month';

const RENEW = graphql(`
  mutation RenewMonthlyPlan($id: ID!) {
    renewMonthlyPlan(cycleId: $id) {
      id
    }
  }
`);

export function MonthsScreen(): ReactNode {
  const words = useWords();
  const { t } = words;
  const { id, stage } = useCycle();
  const [reading, renew] = [useLevel(), useAction(RENEW)];
  const mayAct = useSession().is('PLANNER', 'MANAGER') && stage !== 'CLOSED';
  const plan = reading.data?.plan;
  const ask = mayAct && plan && !plan.isRenewalAsked && (
    <Button variant="default" loading={renew.isPending} onClick={() => renew.mutate({ id })}>
      {t('Ask for a new monthly plan')}
    </Button>
  );
  return (
    <>
      <Heading title={t('Months')} about={plan && standingOf(plan, words)} actions={ask} />
      <Loaded reading={reading}>
        {(level) =>
          level ? (
            <>
              <Problems color="orange" lines={level.warnings} />
              {level.plan ? (
                <>
                  <ExpectedGain cycleId={id} />
                  <WeeksOfMonth plan={level.plan} lines={level.lines} />
                  <Year months={level.plan.months} lines={level.lines} />
                </>
              ) : (
                <Notice title={t('There is no monthly plan yet')}>
                  {t(
                    'The joint solve makes it from the same data as the weeks. Enter your demand for all of its months.',
                  )}
                </Notice>
              )}
              <Offers offers={level.offers} />
            </>
          ) : (
            <Notice title={t('This chain has no monthly plan')}>
              {t('A chain that plans by weeks can turn one on in the rules of its definition.')}
            </Notice>
          )
        }
      </Loaded>
      <Account withEstimate={false} />
    </>
  );
}

function standingOf({ isAgreed, madeIn, renewal, isRenewalAsked }: MonthlyPlan, { t, period }: Words): string {
  return [
    isAgreed
      ? t('Your part of the monthly plan that was agreed in cycle {madeIn}.', { madeIn })
      : t('Your part of a new monthly plan. It is agreed with this cycle’s proposal.'),
    isRenewalAsked
      ? t('A member has asked for a new one, which the next joint solve makes.')
      : t('It is renewed in {month} at the latest.', { month: period(renewal) }),
  ].join(' ');
}

function Year({ months, lines }: { months: string[]; lines: FamilyLine[] }): ReactNode {
  const { t } = useWords();
  const title = t('The months by family');
  const describe = {
    [t('What')]: ({ kind }: FamilyLine) => lineKindNames(t)[kind],
    [familyHeading(lines, t)]: familyOf,
    [t('Partner')]: ({ partnerName }: FamilyLine) => partnerName ?? '',
  };
  return (
    <Section
      title={title}
      about={t(
        'A week belongs to the month of its Thursday. The first month counts from the week in which the plan was made.',
      )}
    >
      <LineGrid label={title} periods={months} rows={lines} describe={describe} />
    </Section>
  );
}
