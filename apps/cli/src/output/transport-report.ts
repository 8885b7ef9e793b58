import { groupBy } from '@chainplan/lists';
import {
  buildChain,
  type Chain,
  type Decisions,
  freightFor,
  type Moment,
  type Plan,
  readPlan,
  sumOf,
  type TripUse,
  tripUseOf,
} from '@chainplan/planning';
import { type ChainCase, type Language, msg, rowsIn, type Text } from '@chainplan/tables';
import { money, quantity, table } from './format.js';
import { MOST_ROWS } from './plan-report.js';

type Cell = string | Text;

interface Listing {
  head: Cell[];
  rows: Cell[][];
  textColumns: number;
}

/** Over the horizon, and expected over the scenarios. */
interface RouteUse {
  trips: number;
  emptyRoom: number;
  /** Of all legs together. */
  fill: string;
}

const NONE = '–';

/** How full the trips are, what freight is paid, and how much of each commitment is used. */
export function transportReport(chainCase: ChainCase, plan: Plan, language: Language): string[] {
  if (!hasTransport(chainCase)) return [];
  const chain = buildChain(chainCase);
  const decisions = readPlan(chain, plan);
  return written(
    [tripsOf(chainCase, plan), freightOf(chain, [decisions]), commitmentsOf(chain, [decisions])],
    language,
  );
}

/** The same for two plans side by side, with the trips and the empty room that the second saves. */
export function transportComparison(chainCase: ChainCase, alone: Plan, together: Plan, language: Language): string[] {
  if (!hasTransport(chainCase)) return [];
  const chain = buildChain(chainCase);
  const plans = [readPlan(chain, alone), readPlan(chain, together)];
  const [before, after] = [tripUseOf(chainCase, alone), tripUseOf(chainCase, together)];
  const routes = [...new Set([...before, ...after].map(({ route }) => route))].sort();
  const compared = (name: Cell, picks: (use: TripUse) => boolean): Cell[] => {
    const [from, to] = [summed(before.filter(picks)), summed(after.filter(picks))];
    const change = (figure: 'trips' | 'emptyRoom'): string[] => [
      `${quantity(from[figure])} → ${quantity(to[figure])}`,
      signed(from[figure] - to[figure]),
    ];
    return [name, ...change('trips'), `${from.fill} → ${to.fill}`, ...change('emptyRoom')];
  };
  const rows = routes.map((id) => compared(id, ({ route }) => route === id));
  const trips = {
    head: [msg('Route'), msg('Trips'), msg('Saved##spared'), msg('How full'), msg('Empty room'), msg('Saved##spared')],
    rows: rows.length > 1 ? [...rows, compared(msg('All routes'), () => true)] : rows,
    textColumns: 1,
  };
  const tables = written([trips, freightOf(chain, plans), commitmentsOf(chain, plans)], language);
  return tables.length > 0
    ? [msg('Each arrow leads from planning alone to planning together.')[language], ...tables]
    : [];
}

function hasTransport(chainCase: ChainCase): boolean {
  return rowsIn(chainCase, 'routes').length + rowsIn(chainCase, 'commitments').length > 0;
}

function written(listings: Listing[], language: Language): string[] {
  const said = (cells: Cell[]): string[] => cells.map((cell) => (typeof cell === 'string' ? cell : cell[language]));
  return listings.flatMap(({ head, rows, textColumns }) => {
    if (rows.length === 0) return [];
    const more = rows.length > MOST_ROWS ? [msg('And {more} more.', { more: rows.length - MOST_ROWS })[language]] : [];
    return [table(said(head), rows.slice(0, MOST_ROWS).map(said), textColumns), ...more].join('\n');
  });
}

/** For each route its trips by period, and under them how full each leg is. */
function tripsOf(chainCase: ChainCase, plan: Plan): Listing {
  const hasScenarios = chainCase.scenarios.length > 1;
  const byRoute = groupBy(tripUseOf(chainCase, plan), ({ route, scenario }) => JSON.stringify([route, scenario]));
  const rows = [...byRoute.values()].flatMap((uses) => {
    const [{ route, scenario, legs }] = uses;
    const row = (name: Text, cell: (use: TripUse) => string): Cell[] => [
      route,
      ...(hasScenarios ? [scenario ?? NONE] : []),
      name,
      ...chainCase.periods.map((label) => {
        const use = uses.find(({ period }) => period === label);
        return use ? cell(use) : NONE;
      }),
    ];
    return [
      row(msg('Trips'), ({ trips }) => quantity(trips)),
      ...legs.map(({ leg }, i) =>
        row(leg === null ? msg('How full') : msg('How full, {leg}', { leg }), (use) =>
          partOf(use.legs[i]?.load ?? 0, use.room),
        ),
      ),
    ];
  });
  const names = [msg('Route'), ...(hasScenarios ? [msg('Scenario')] : []), ''];
  return { head: [...names, ...chainCase.periods], rows, textColumns: names.length };
}

function summed(uses: TripUse[]): RouteUse {
  const expected = (figure: (use: TripUse) => number): number => sumOf(uses, (use) => use.probability * figure(use));
  const [room, emptyRoom] = [expected((use) => use.room * use.legs.length), expected((use) => use.emptyRoom)];
  return { trips: expected((use) => use.trips), emptyRoom, fill: partOf(room - emptyRoom, room) };
}

function freightOf({ consignments, moments }: Chain, plans: Decisions[]): Listing {
  const rows = consignments.flatMap((consignment) => {
    const { route, shipper } = consignment;
    const expected = (figure: (load: number, period: number) => number): number[] =>
      plans.map((plan) =>
        sumOf(moments, (when) => when.probability * figure(plan.loadOn(consignment, when), when.period)),
      );
    const loads = expected((load) => load);
    if (!loads.some(Boolean)) return [];
    const paid = expected((load, period) => freightFor(consignment, period, load));
    return [
      [route.id, shipper.name, route.haulier ?? route.company.name, inTurn(loads, quantity), inTurn(paid, money)],
    ];
  });
  return { head: [msg('Route'), msg('Shipper'), msg('Carrier'), msg('Load'), msg('Freight')], rows, textColumns: 3 };
}

function commitmentsOf({ commitments, scenarios, periods }: Chain, plans: Decisions[]): Listing {
  const rows = commitments.map(({ id, seller, buyer, lanes, first, last, least, most, shortfallPrice = 0 }) => {
    const takenIn = (plan: Decisions, moments: Moment[]): number =>
      sumOf(moments.slice(first, last + 1), ({ index }) => sumOf(lanes, (lane) => plan.shipments.get(lane, index)));
    const expected = (figure: (taken: number) => number): number[] =>
      plans.map((plan) => sumOf(scenarios, ({ probability, moments }) => probability * figure(takenIn(plan, moments))));
    return [
      id,
      `${seller.name} → ${buyer.name}`,
      [...new Set([periods[first], periods[last]])].join(' – '),
      least > 0 ? quantity(least) : NONE,
      most < Infinity ? quantity(most) : NONE,
      inTurn(
        expected((taken) => taken),
        quantity,
      ),
      inTurn(
        expected((taken) => Math.max(0, least - taken) * shortfallPrice),
        money,
      ),
    ];
  });
  const figures = [msg('Least'), msg('Most'), msg('Taken'), msg('Paid for the rest')];
  return { head: [msg('Commitment'), '', msg('Periods'), ...figures], rows, textColumns: 3 };
}

function inTurn(figures: number[], write: (figure: number) => string): string {
  return figures.map(write).join(' → ');
}

function partOf(load: number, room: number): string {
  return room > 0 ? `${Math.round((100 * load) / room)}%` : NONE;
}

function signed(amount: number): string {
  const size = quantity(Math.round(Math.abs(amount) * 100) / 100);
  return amount < 0 && size !== '0' ? `-${size}` : size;
}
