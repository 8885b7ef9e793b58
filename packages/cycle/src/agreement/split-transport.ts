import { lookupBy, zip } from '@chainplan/lists';
import {
  type AnyRow,
  CaseError,
  type ChainCase,
  type ChainRow,
  chainTables,
  companyTables,
  fillRow,
  keyOf,
  msg,
  rowsIn,
  valuesOf,
} from '@chainplan/tables';
import { tariffOf } from './carriage.js';

type Lane = ChainRow<'lanes'>;
type Route = ChainRow<'routes'>;

/** A case's routes as its companies would enter them. Series are still by period. */
export class SplitTransport {
  private readonly routes: Route[];
  private readonly tariffs: ChainRow<'tariffs'>[];
  private readonly rides: { lane: Lane; route: Route; shipper: string }[];

  constructor(
    private readonly chainCase: ChainCase,
    ownerOf: (site: string) => string,
  ) {
    [this.routes, this.tariffs] = [rowsIn(chainCase, 'routes'), rowsIn(chainCase, 'tariffs')];
    const byId = lookupBy(this.routes, ({ id }) => id);
    this.rides = chainCase.lanes.flatMap((lane) =>
      lane.route === undefined ? [] : { lane, route: byId.of(lane.route), shipper: ownerOf(lane.from) },
    );
  }

  /** The lanes that another member carries, and who that is. */
  carriers(): Map<Lane, string> {
    return new Map(this.carried().map(({ lane, route }) => [lane, route.company]));
  }

  /** The definition's rows. They hold one rate for each shipper, so a case with more is refused. */
  carriage(): AnyRow[] {
    const rides = new Map(this.carried().map((ride) => [keyOf(ride.route.id, ride.shipper, ride.lane.leg), ride]));
    return [...rides.values()].map(({ lane: { leg }, route, shipper }) => {
      const tariff = tariffOf(this.chainCase, route.id, shipper);
      const band = tariff.find(({ from }) => from > 0);
      if (band) {
        const cause = msg('Between members, a shipper has one rate on a route. Only an outside haulier has bands.');
        throw new CaseError([{ table: 'tariffs', row: this.tariffs.indexOf(band) + 1, field: 'from', cause }]);
      }
      const { id, company: carrier, vehicleCapacity } = route;
      return { carrier, route: id, shipper, leg, vehicleCapacity, ...this.freightOn(route, tariff[0]) };
    });
  }

  /** Each company that ships with a haulier hires it itself. What a member's shippers pay stands in the definition. */
  ownRowsOf(company: string): Record<'fleets' | 'routes' | 'tariffs', AnyRow[]> {
    const ridden = new Set(this.rides.flatMap(({ route, shipper }) => (shipper === company ? route : [])));
    const run = this.routes.filter((route) => route.haulier === undefined && route.company === company);
    const hired = this.routes.filter(
      (route) => route.haulier !== undefined && (route.company === company || ridden.has(route)),
    );
    return {
      fleets: rowsIn(this.chainCase, 'fleets')
        .filter((fleet) => fleet.company === company)
        .map((fleet) => valuesOf(companyTables.fleets.fields, fleet)),
      routes: [
        ...run.map(({ rate, minimumCharge, ...route }) => valuesOf(companyTables.routes.fields, route)),
        ...hired.map(({ id, haulier, rate, minimumCharge }) => ({ id, haulier, rate, minimumCharge })),
      ],
      tariffs: hired
        .flatMap((route) => tariffOf(this.chainCase, route.id, company))
        .map((band) => valuesOf(companyTables.tariffs.fields, band)),
    };
  }

  private carried(): SplitTransport['rides'] {
    return this.rides.filter(({ route, shipper }) => route.haulier === undefined && route.company !== shipper);
  }

  private freightOn(route: Route, band?: ChainRow<'tariffs'>): Pick<Route, 'rate' | 'minimumCharge'> {
    const { rate } = band ?? route;
    if (band?.minimumCharge === undefined) return { rate, minimumCharge: route.minimumCharge };
    const count = this.chainCase.periods.length;
    const charges = zip(
      fillRow(chainTables.routes, route, count).minimumCharge,
      fillRow(chainTables.tariffs, band, count).minimumCharge,
    ).map((both) => Math.max(...both));
    return { rate, minimumCharge: new Set(charges).size === 1 ? charges[0] : charges };
  }
}
