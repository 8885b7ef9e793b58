import { Button, NativeSelect, SimpleGrid, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useNamedAction } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { graphql } from '../generated';
import type { LineWordsFragment, WishKind } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { itemOf, placeOf } from '../lines/view';
import { Dialog, type Entries, Form, NumberField } from '../ui/form';

const PRICE = graphql(`
  mutation PriceChange($id: ID!, $wish: WishInput!, $requestId: String) {
    priceChange(cycleId: $id, wish: $wish, requestId: $requestId) {
      id
    }
  }
`);
/** The server's limit in a chain that has agreed none. */
const USUAL_TRIALS = 10;

interface Subject {
  label: string;
  lineKeys: string[];
}

/** Each operation, each resource that runs several, each purchase from a named supplier, and each route. */
function whatCanBreak(lines: readonly LineWordsFragment[], everything: (place: string) => string): Subject[] {
  const operations = lines.filter(({ kind }) => kind === 'PRODUCTION');
  const resourceOf = (line: LineWordsFragment): string => placeOf({ ...line, recipe: null });
  const places = [...new Set(operations.map(resourceOf))].map((place) => ({
    label: everything(place),
    lineKeys: operations.flatMap((line) => (resourceOf(line) === place ? line.key : [])),
  }));
  return [
    ...places.filter(({ lineKeys }) => lineKeys.length > 1),
    ...[...operations, ...lines.filter(({ kind, supplier }) => supplier || kind === 'TRIPS')].map(subjectOf),
  ];
}

function subjectOf(line: LineWordsFragment): Subject {
  return { label: [itemOf(line), placeOf(line)].filter(Boolean).join(': '), lineKeys: [line.key] };
}

interface Asking {
  lines: readonly LineWordsFragment[];
  onAsked: (solveId: string) => void;
}

export function AskForChange({ lines, isBusy, onAsked }: Asking & { isBusy: boolean }): ReactNode {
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
          <WishForm lines={lines} onAsked={(solveId) => (setOpen(false), onAsked(solveId))} />
        </Dialog>
      )}
    </>
  );
}

function WishForm({ lines, onAsked }: Asking): ReactNode {
  const { t, period } = useWords();
  const { id, me, periods, firmPeriods, mostTrials } = useCycle();
  const price = useNamedAction(PRICE);
  const lanes = lines.filter(({ kind }) => kind === 'INBOUND' || kind === 'OUTBOUND').map(subjectOf);
  const [kind, setKind] = useState<WishKind>(lanes.length > 0 ? 'MORE' : 'BREAKDOWN');
  const [place, setPlace] = useState(0);
  const operations = whatCanBreak(lines, (place) => t('Everything at {place}', { place }));
  const subjects = kind === 'BREAKDOWN' ? operations : lanes;
  const lineKeys = subjects[place]?.lineKeys ?? [];
  const onLanes: { value: WishKind; label: string }[] = [
    { value: 'MORE', label: t('More') },
    { value: 'LESS', label: t('Less') },
    { value: 'MOVE', label: t('Earlier or later') },
  ];
  const kinds: { value: WishKind; label: string }[] = [
    ...(lanes.length > 0 ? onLanes : []),
    ...(operations.length > 0 ? [{ value: 'BREAKDOWN' as const, label: t('A breakdown') }] : []),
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
          if ((target.value === 'BREAKDOWN') !== (kind === 'BREAKDOWN')) setPlace(0);
          setKind(target.value as WishKind);
        }}
      />
      <NativeSelect
        value={place}
        onChange={({ target }) => setPlace(Number(target.value))}
        label={kind === 'BREAKDOWN' ? t('What is down') : t('Lane')}
        data={subjects.map(({ label }, i) => ({ value: String(i), label }))}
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
          {
            count: Math.max(0, (mostTrials ?? USUAL_TRIALS) - me.trials),
          },
        )}
      </Text>
    </Form>
  );
}
