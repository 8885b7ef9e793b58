import { groupBy } from '@chainplan/lists';
import { Button, NativeSelect, SimpleGrid, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useNamedAction } from '../api/hooks';
import { IN_TABLE, usePart } from '../api/paged';
import { useCycle, useTrialsLeft } from '../cycle/cycle';
import { graphql } from '../generated';
import type { LineKind, LineWordsFragment, WishKind } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { asOption, useLineChoices, useLineNames } from '../lines/lines';
import { countOf, placeOf, type View } from '../lines/view';
import { Choice } from '../ui/finder';
import { Dialog, type Entries, Form, NumberField } from '../ui/form';

const PRICE = graphql(`
  mutation PriceChange($id: ID!, $wish: WishInput!, $requestId: String) {
    priceChange(cycleId: $id, wish: $wish, requestId: $requestId) {
      id
    }
  }
`);
const LANES: LineKind[] = ['INBOUND', 'OUTBOUND'];
const BREAKABLE: LineKind[] = ['PRODUCTION', 'PURCHASE', 'TRIPS'];

interface Subject {
  label: string;
  lineKeys: string[];
}

/** Each operation, each resource that runs several, each purchase from a named supplier, and each route. */
function whatCanBreak(lines: readonly LineWordsFragment[], everything: (place: string) => string): Subject[] {
  const operations = lines.filter(({ kind }) => kind === 'PRODUCTION');
  const resourceOf = (line: LineWordsFragment): string => placeOf({ ...line, recipe: null });
  const places = [...groupBy(operations, resourceOf)].map(([place, own]) => ({
    label: everything(place),
    lineKeys: own.map(({ key }) => key),
  }));
  return [
    ...places.filter(({ lineKeys }) => lineKeys.length > 1),
    ...[...operations, ...lines.filter(({ kind, supplier }) => supplier || kind === 'TRIPS')].map(subjectOf),
  ];
}

function subjectOf(line: LineWordsFragment): Subject {
  return { label: asOption(line).label, lineKeys: [line.key] };
}

interface Asking {
  /** The agreed plan. */
  view: View;
  onAsked: (solveId: string) => void;
}

export function AskForChange({ view, isBusy, onAsked }: Asking & { isBusy: boolean }): ReactNode {
  const { t } = useWords();
  const [open, setOpen] = useState(false);
  const label = t('Ask for a change');
  return (
    <>
      <Button variant="default" loading={isBusy} onClick={() => setOpen(true)}>
        {label}
      </Button>
      {open && (
        <Dialog title={label} onClose={() => setOpen(false)}>
          <WishForm view={view} onAsked={(solveId) => (setOpen(false), onAsked(solveId))} />
        </Dialog>
      )}
    </>
  );
}

function WishForm({ view, onAsked }: Asking): ReactNode {
  const { t, period } = useWords();
  const { id, periods, firmPeriods } = useCycle();
  const trialsLeft = useTrialsLeft();
  const price = useNamedAction(PRICE);
  const hasLanes = countOf(view, LANES) > 0;
  const [kind, setKind] = useState<WishKind>(hasLanes ? 'MORE' : 'BREAKDOWN');
  const lanes = useLineChoices(view.id, { kinds: LANES });
  // A breakdown may name all that a resource runs, so it needs them all. Of a long list, they are read when asked for.
  const isWanted = kind === 'BREAKDOWN' || countOf(view, BREAKABLE) <= IN_TABLE;
  const lines = useLineNames(view.id, isWanted ? { kinds: BREAKABLE } : { keys: [] }).data ?? [];
  const operations = whatCanBreak(lines, (place) => t('Everything at {place}', { place }));
  const breakable = usePart(operations, ({ label }) => [label], IN_TABLE);
  const subjects = kind === 'BREAKDOWN' ? breakable : { ...lanes, nodes: lanes.nodes.map(subjectOf) };
  const [subject = subjects.nodes[0], setSubject] = useState<Subject>();
  const lineKeys = subject?.lineKeys ?? [];
  const onLanes: { value: WishKind; label: string }[] = [
    { value: 'MORE', label: t('More') },
    { value: 'LESS', label: t('Less') },
    { value: 'MOVE', label: t('Earlier or later') },
  ];
  const kinds: { value: WishKind; label: string }[] = [
    ...(hasLanes ? onLanes : []),
    ...(operations.length > 0 || kind === 'BREAKDOWN' || !isWanted
      ? [{ value: 'BREAKDOWN' as const, label: t('A breakdown') }]
      : []),
  ];
  const named = (count: number): { value: string; label: string }[] =>
    periods.slice(0, count).map((value) => ({ value, label: period(value) }));
  const send = ({ text, number }: Entries): void => {
    const wish = {
      ...{ kind, period: text('period'), toPeriod: text('toPeriod') || null, quantity: number('quantity') },
      lineKeys,
    };
    price.mutate({ id, wish }, { onSuccess: ({ priceChange }) => onAsked(priceChange.id) });
  };
  const amounts = {
    MORE: t('How much more'),
    LESS: t('How much less'),
    MOVE: t('How much'),
    BREAKDOWN: lines.some((line) => line.kind === 'TRIPS' && lineKeys.includes(line.key))
      ? t('How many trips can still run in a period')
      : lines.some(({ supplier }) => supplier)
        ? t('What each can still start or supply in a period')
        : t('What each can still start in a period'),
  };
  return (
    <Form submit={t('Work out the price')} state={price} onSubmit={send}>
      <NativeSelect
        label={t('What you need')}
        value={kind}
        data={kinds}
        onChange={({ target }) => {
          if ((target.value === 'BREAKDOWN') !== (kind === 'BREAKDOWN')) {
            setSubject(undefined);
            subjects.setSearch('');
          }
          setKind(target.value as WishKind);
        }}
      />
      <Choice
        key={String(kind === 'BREAKDOWN')}
        label={kind === 'BREAKDOWN' ? t('What is down') : t('Lane')}
        list={subjects}
        optionOf={({ label, lineKeys }) => ({ value: `${lineKeys.length} ${lineKeys[0]}`, label })}
        chosen={subject}
        onChoose={setSubject}
      />
      <NumberField
        key={kind}
        name="quantity"
        required
        initial={kind === 'BREAKDOWN' ? 0 : undefined}
        label={amounts[kind]}
      />
      <SimpleGrid cols={kind === 'MOVE' || kind === 'BREAKDOWN' ? 2 : 1}>
        <NativeSelect
          name="period"
          label={kind === 'BREAKDOWN' ? t('From##a period') : kind === 'MOVE' ? t('Now leaves in') : t('Leaves in')}
          data={named(kind === 'LESS' || kind === 'BREAKDOWN' ? firmPeriods : periods.length)}
        />
        {kind === 'MOVE' && (
          <NativeSelect
            name="toPeriod"
            label={t('Should leave in')}
            defaultValue={periods[1]}
            data={named(periods.length)}
          />
        )}
        {kind === 'BREAKDOWN' && <NativeSelect name="toPeriod" label={t('Until')} data={named(periods.length)} />}
      </SimpleGrid>
      <Text size="xs" c="dimmed">
        {t(
          'You see the price before anyone is asked. Your partners learn only that you put a question. Questions left: {count}.',
          { count: trialsLeft },
        )}
      </Text>
    </Form>
  );
}
