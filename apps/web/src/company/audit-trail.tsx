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
          was
          is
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
  const [after] = useChoice('after');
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
          actions={<PageButtons {...pageInfo} />}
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

/** Pages through a list that has the newest first, by `after` in the address. */
export function PageButtons({ hasNextPage, endCursor }: AuditQuery['auditTrail']['pageInfo']): ReactNode {
  const { t } = useWords();
  const [after, setAfter] = useChoice('after');
  return (
    <>
      {after && (
        <Button variant="default" onClick={() => setAfter(null)}>
          {t('Newest')}
        </Button>
      )}
      {hasNextPage && (
        <Button variant="default" onClick={() => setAfter(endCursor)}>
          {t('Older')}
        </Button>
      )}
    </>
  );
}

function Values({ entry: { message, changes = [] }, onClose }: { entry: Entry; onClose: () => void }): ReactNode {
  const { t } = useWords();
  return (
    <Dialog wide title={message} onClose={onClose}>
      <DataTable
        label={message}
        head={[t('What'), t('Before'), t('After')]}
        rows={changes.map(({ subject, was, is }) => [subject, was, is])}
      />
    </Dialog>
  );
}
