import { at, groupBy, zip } from '@chainplan/lists';
import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useRead } from '../api/hooks';
import { useCycle, useMemberName } from '../cycle/cycle';
import type { PublicationsQuery } from '../generated/graphql';
import { Grid } from '../grid/grid';
import { useWords } from '../language/preferences';
import { periodColumns, wordsColumn } from '../lines/line-grid';
import { Section } from '../ui/layout';
import { Loaded } from '../ui/states';
import { labelOf, PUBLICATIONS } from './publications';

interface Row {
  partner: string;
  lane: string;
  isLoad: boolean;
  what: string;
  isDifference?: boolean;
  /** Empty until they are published. */
  quantities: (number | null)[];
}

/**
 * On each of the company's lanes, what the buyer plans to order above what the seller plans to ship. The room that it
 * asks of a carrier is a request too.
 */
export function RequestsAndOffers(): ReactNode {
  const words = useWords();
  const { t } = words;
  const { id, me, periods } = useCycle();
  const nameOf = useMemberName();
  const rowsOf = ({ publications: { nodes } }: PublicationsQuery): Row[] => {
    const ends = nodes.flatMap(({ from, to, lines }) =>
      lines.flatMap((line) =>
        line.kind === 'ORDERS' || (line.kind === 'LOADS' && from === me.code)
          ? { ...line, isRequest: true, buyer: from, seller: to }
          : line.kind === 'CONFIRMATIONS' || (line.kind === 'ROOM' && to === me.code)
            ? { ...line, isRequest: false, buyer: to, seller: from }
            : [],
      ),
    );
    return [...groupBy(ends, ({ buyer, seller, label }) => JSON.stringify([buyer, seller, label])).values()].flatMap(
      (both) => {
        const [request, offer] = [true, false].map(
          (isRequest) => both.find((end) => end.isRequest === isRequest)?.quantities,
        );
        const isBuyer = both[0].buyer === me.code;
        const lane = {
          partner: nameOf(isBuyer ? both[0].seller : both[0].buyer),
          lane: labelOf(both[0]),
          isLoad: ['LOADS', 'ROOM'].includes(both[0].kind),
        };
        const difference =
          request && offer && zip(request, offer).map(([asked, given]) => +((given ?? 0) - (asked ?? 0)).toFixed(6));
        return [
          { ...lane, what: isBuyer ? t('Your request') : t('Their request'), quantities: request ?? [] },
          { ...lane, what: isBuyer ? t('Their offer') : t('Your offer'), quantities: offer ?? [] },
          ...(difference ? [{ ...lane, what: t('Difference'), isDifference: true, quantities: difference }] : []),
        ];
      },
    );
  };
  const title = t('Requests and offers');
  const grid = (rows: Row[]): ReactNode => {
    if (rows.length === 0) return <Text size="sm">{t('Nothing is published yet.')}</Text>;
    const columns = [
      wordsColumn(t('Partner'), rows, ({ partner }) => partner),
      wordsColumn(rows.some(({ isLoad }) => isLoad) ? t('Item or route') : t('Item'), rows, ({ lane }) => lane),
      wordsColumn(t('What'), rows, ({ what }) => what),
      ...periodColumns<Row>(periods, words, (i) => ({
        hint: () => '–',
        mark: ({ isDifference, quantities }) =>
          isDifference ? (Math.abs(at(quantities, i) ?? 0) > 0.005 ? 'changed' : 'quiet') : undefined,
      })),
    ];
    return <Grid label={title} rows={rows} columns={columns} />;
  };
  const about = t('In the chain’s units. The difference is the offer less the request. A dash is not published yet.');
  return (
    <Section title={title} about={about}>
      <Loaded reading={useRead(PUBLICATIONS, { id })}>{(published) => grid(rowsOf(published))}</Loaded>
    </Section>
  );
}
