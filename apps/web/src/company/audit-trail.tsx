import { Anchor, Button } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useRead } from '../api/hooks';
import { graphql } from '../generated';
import type { AuditQuery } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { useChoice } from '../navigation/address';
import { useSession } from '../session/session';
import { Dialog } from '../ui/form';
import { DataTable, Section } from '../ui/layout';
import { Loaded } from '../ui/states';

const AUDIT = graphql(`
  query Audit($after: String, $seesFigures: Boolean!) {
    auditTrail(first: 50, after: $after) {
      nodes {
        at
        actor
        message
        changes @include(if: $seesFigures) {
          subject
          before
          after
        }
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

type Entry = AuditQuery['auditTrail']['nodes'][number];

export function AuditTrail(): ReactNode {
  const { t, time } = useWords();
  const [after, setAfter] = useChoice('after');
  const [chosen, setChosen] = useState<Entry>();
  const seesFigures = useSession().is('PLANNER', 'MANAGER', 'VIEWER');
  const title = t('Audit trail');
  const valuesOf = (entry: Entry): ReactNode =>
    !!entry.changes?.length && (
      <Anchor component="button" size="sm" onClick={() => setChosen(entry)}>
        {t('{count, plural, one {# value} other {# values}}', { count: entry.changes.length })}
      </Anchor>
    );
  return (
    <Loaded reading={useRead(AUDIT, { after, seesFigures })}>
      {({ auditTrail: { nodes, pageInfo } }) => (
        <Section
          title={title}
          about={t('Newest first. Nobody can change or remove an entry.')}
          actions={
            <>
              {after && (
                <Button variant="default" onClick={() => setAfter(null)}>
                  {t('Newest')}
                </Button>
              )}
              {pageInfo.hasNextPage && (
                <Button variant="default" onClick={() => setAfter(pageInfo.endCursor)}>
                  {t('Older')}
                </Button>
              )}
            </>
          }
        >
          <DataTable
            label={title}
            textColumns={3}
            head={[t('When'), t('Who'), t('What'), '']}
            rows={nodes.map((entry) => [time(entry.at), entry.actor, entry.message, valuesOf(entry)])}
          />
          {chosen && <Values entry={chosen} onClose={() => setChosen(undefined)} />}
        </Section>
      )}
    </Loaded>
  );
}

function Values({ entry: { message, changes = [] }, onClose }: { entry: Entry; onClose: () => void }): ReactNode {
  const { t, quantity } = useWords();
  const flags: Record<string, string> = { true: t('Yes'), false: t('No') };
  // A code such as 007 is no number.
  const shown = (value?: string | null): string =>
    !value
      ? '–'
      : String(Number(value)) === value
        ? quantity(Number(value), 6)
        : Object.hasOwn(flags, value)
          ? String(flags[value])
          : value;
  return (
    <Dialog wide title={message} onClose={onClose}>
      <DataTable
        label={message}
        head={[t('What'), t('Before'), t('After')]}
        rows={changes.map(({ subject, before, after }) => [subject, shown(before), shown(after)])}
      />
    </Dialog>
  );
}
