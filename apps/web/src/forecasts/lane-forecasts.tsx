import type { ReactNode } from 'react';
import { allPages } from '../api/client';
import { useLoad } from '../api/hooks';
import { useCycle, useMemberName } from '../cycle/cycle';
import { graphql } from '../generated';
import { Grid } from '../grid/grid';
import { useWords } from '../language/preferences';
import { periodColumns, wordsColumn } from '../lines/line-grid';
import { Section } from '../ui/layout';
import { Loaded } from '../ui/states';

const LANES = graphql(`
  query LaneForecasts($id: ID!, $after: String) {
    laneForecasts(cycleId: $id, first: 5000, after: $after) {
      nodes {
        seller
        buyer
        label
        unit
        ordered
        offered
        agreed
        dispatched
        closer
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

interface Row {
  lane: string;
  what: string;
  quantities: number[];
  isCloser?: boolean;
}

/** The two ends of each lane side by side, then what they agreed, and what came. */
export function LaneForecasts(): ReactNode {
  const words = useWords();
  const { t } = words;
  const { id, periods } = useCycle();
  const reading = useLoad(['lane forecasts', id], (api) =>
    allPages(async (after) => (await api.send(LANES, { id, after })).laneForecasts),
  );
  const nameOf = useMemberName();
  const title = t('On your lanes');
  const about = t(
    'What each end published from its own plan, in the chain’s unit. Once the firm periods are closed, the one that was closer is marked.',
  );
  return (
    <Loaded reading={reading}>
      {(lanes) => {
        const rows = lanes.flatMap<Row>(({ seller, buyer, label, unit, closer, ...lane }) =>
          [
            {
              what: `${nameOf(buyer)} ${t('plans to order')}`,
              quantities: lane.ordered,
              isCloser: closer === buyer,
            },
            {
              what: `${nameOf(seller)} ${t('plans to ship')}`,
              quantities: lane.offered,
              isCloser: closer === seller,
            },
            { what: t('Agreed'), quantities: lane.agreed },
            { what: t('Dispatched'), quantities: lane.dispatched },
          ].flatMap(({ quantities, ...row }) =>
            quantities ? { ...row, quantities, lane: unit ? `${label} (${unit})` : label } : [],
          ),
        );
        if (rows.length === 0) return null;
        const closer = wordsColumn<Row>(t('Closer'), rows, (row) => (row.isCloser ? t('Yes') : ''));
        const columns = [
          wordsColumn<Row>(t('Lane'), rows, ({ lane }) => lane),
          wordsColumn<Row>(t('What'), rows, ({ what }) => what),
          ...(lanes.some(({ dispatched }) => dispatched) ? [closer] : []),
          ...periodColumns<Row>(periods, words),
        ];
        return (
          <Section title={title} about={about}>
            <Grid<Row> label={title} rows={rows} columns={columns} />
          </Section>
        );
      }}
    </Loaded>
  );
}
