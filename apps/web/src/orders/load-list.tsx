import { Anchor, Badge, Stack, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useNamedAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { ExportMenu, fileOfSheets } from '../files/export-menu';
import { graphql } from '../generated';
import type { SheetInput } from '../generated/graphql';
import type { Translate } from '../language/catalogues';
import { useWords } from '../language/preferences';
import { itemOf, placeOf } from '../lines/view';
import { Dialog, Form, NumberField } from '../ui/form';
import { DataTable, Section } from '../ui/layout';
import { SOME } from './orders';
import { TripHistory } from './trip-history';
import { keyOf, type Load, reportOf } from './trips';

const REPORT = graphql(`
  mutation ReportUncollected($id: ID!, $load: UncollectedInput!, $requestId: String) {
    reportUncollected(cycleId: $id, load: $load, requestId: $requestId) {
      id
    }
  }
`);

const sizeHeads = (t: Translate): string[] => [t('Planned'), t('Asked for'), t('Confirmed'), t('Dispatched')];
const sizesOf = (load: Load): (number | null)[] => [load.planned, load.asked, load.confirmed, load.dispatched];

function statusOf(load: Load, t: Translate): [name: string, colour: string] {
  const { asked, confirmed, dispatched, isCut, missing } = load;
  if (reportOf(load) && missing > 0) return [t('Not collected'), 'red'];
  if (dispatched > SOME && dispatched >= asked - SOME) return [t('Dispatched##a load'), 'teal'];
  if (isCut) return confirmed === 0 ? [t('Refused##a load'), 'red'] : [t('Cut##a load'), 'orange'];
  return typeof confirmed === 'number' ? [t('Confirmed##order list'), 'indigo'] : [t('Not answered yet'), 'gray'];
}

export function loadSheet(loads: Load[], t: Translate): SheetInput {
  return {
    name: t('Loads'),
    rows: [
      [t('Route'), t('Where'), t('Period'), t('Status'), ...sizeHeads(t)],
      ...loads.map((load) => [
        itemOf(load.line),
        placeOf(load.line),
        load.period,
        statusOf(load, t)[0],
        ...sizesOf(load),
      ]),
    ],
  };
}

/** A shipper's loads, or those on one of a carrier's orders. */
export function LoadTable({
  label,
  loads,
  onOpen,
}: {
  label: string;
  loads: Load[];
  onOpen?: (load: Load) => void;
}): ReactNode {
  const { t, quantity, period } = useWords();
  const rows = loads.map((load) => {
    const [{ line }, [status, colour]] = [load, statusOf(load, t)];
    return [
      <div key="load" className="two-lines">
        {onOpen ? `${itemOf(line)}, ${period(load.period)}` : placeOf(line)}
        <small>
          {[onOpen ? placeOf(line) : line.leg, reportOf(load)?.reason ?? load.reason].filter(Boolean).join(' · ')}
        </small>
      </div>,
      <Stack key="status" gap={2} align="flex-start">
        <Badge color={colour} miw="max-content">
          {status}
        </Badge>
        {onOpen && (load.planned - load.dispatched > SOME || load.history.length > 0) && (
          <Anchor component="button" size="xs" ta="left" onClick={() => onOpen(load)}>
            {t('Report as not collected')}
          </Anchor>
        )}
      </Stack>,
      ...sizesOf(load).map((size) => (typeof size === 'number' ? quantity(size) : '–')),
    ];
  });
  const head = [t('Load'), t('Status'), ...sizeHeads(t)];
  return <DataTable label={label} head={head} rows={rows} textColumns={2} />;
}

export function LoadList({ loads }: { loads: Load[] }): ReactNode {
  const { t } = useWords();
  const { chain } = useCycle();
  const [opened, setOpened] = useState<string>();
  if (loads.length === 0) return null;
  const [title, chosen] = [t('Your loads with carriers'), loads.find((load) => keyOf(load) === opened)];
  return (
    <Section
      title={title}
      about={t('By size, as your orders call for them. Freight follows what you dispatch.')}
      actions={<ExportMenu file={fileOfSheets(`${chain.name} - ${title}`, () => [loadSheet(loads, t)])} />}
    >
      <LoadTable label={title} loads={loads} onOpen={(load) => setOpened(keyOf(load))} />
      {chosen && <Uncollected load={chosen} onClose={() => setOpened(undefined)} />}
    </Section>
  );
}

function Uncollected({ load, onClose }: { load: Load; onClose: () => void }): ReactNode {
  const { t, period } = useWords();
  const { id } = useCycle();
  const report = useNamedAction(REPORT);
  const [{ line }, rest] = [load, load.planned - load.dispatched];
  return (
    <Dialog title={t('The carrier did not come')} onClose={onClose}>
      <Stack>
        <Text size="sm">{`${itemOf(line)}, ${period(load.period)}: ${placeOf(line)}`}</Text>
        <TripHistory history={load.history}>
          {rest > SOME && (
            <Form
              submit={t('Report it')}
              state={report}
              onSubmit={({ text, number }) =>
                report.mutate(
                  {
                    id,
                    load: { lineKey: line.key, period: load.period, size: number('size'), reason: text('reason') },
                  },
                  { onSuccess: onClose },
                )
              }
            >
              <NumberField
                name="size"
                required
                initial={rest}
                label={t('Size that was not collected')}
                description={t('It counts like a cut. Your buyers’ orders stay as they are.')}
              />
              <TextInput name="reason" required label={t('Reason')} description={t('The carrier sees it.')} />
            </Form>
          )}
        </TripHistory>
      </Stack>
    </Dialog>
  );
}
