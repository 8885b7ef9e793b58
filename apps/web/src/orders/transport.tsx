import type { ReactNode } from 'react';
import type { View } from '../lines/view';
import { Loaded } from '../ui/states';
import { Actuals } from './actuals';
import { LoadList } from './load-list';
import { TripList } from './trip-list';
import { useTransport } from './trips';

/** Trips for other members are orders. Those that a company runs only for itself stay among its actuals. */
export function WithTransport({ agreed }: { agreed: View }): ReactNode {
  return (
    <Loaded reading={useTransport()}>
      {({ trips, loads }) => (
        <>
          <TripList trips={trips} />
          <LoadList loads={loads} />
          <Actuals agreed={agreed} without={[...new Set(trips.map(({ line }) => line.key))]} />
        </>
      )}
    </Loaded>
  );
}
