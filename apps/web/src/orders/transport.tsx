import type { ReactNode } from 'react';
import type { LineQuantitiesFragment } from '../generated/graphql';
import { Loaded } from '../ui/states';
import { Actuals } from './actuals';
import { LoadList } from './load-list';
import { TripList } from './trip-list';
import { useTransport } from './trips';

/** Trips for other members are orders. Those that a company runs only for itself stay among its actuals. */
export function WithTransport({ lines }: { lines: LineQuantitiesFragment[] }): ReactNode {
  return (
    <Loaded reading={useTransport()}>
      {({ trips, loads }) => (
        <>
          <TripList trips={trips} />
          <LoadList loads={loads} />
          <Actuals lines={lines.filter(({ key }) => !trips.some(({ line }) => line.key === key))} />
        </>
      )}
    </Loaded>
  );
}
