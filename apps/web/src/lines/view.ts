import { allPages } from '../api/client';
import { type Reading, useLoad } from '../api/hooks';
import { graphql } from '../generated';
import type { LineWordsFragment, PlanLinesQuery, PlanViewQuery } from '../generated/graphql';
import type { Translate } from '../language/catalogues';

graphql(`
  fragment LineWords on Line {
    key
    kind
    site
    item
    itemName
    unit
    resource
    customer
    partner
    partnerName
    partnerSite
    supplier
    recipe
    mode
    route
    leg
    fromName
    toName
  }
`);
graphql(`
  fragment LineQuantities on PlanLine {
    key
    kind
    site
    item
    itemName
    unit
    resource
    customer
    partner
    partnerName
    partnerSite
    supplier
    recipe
    mode
    route
    leg
    fromName
    toName
    quantities
  }
`);
graphql(`
  fragment Transport on Transport {
    routes {
      route
      vehicleCapacity
      tripCosts
      mostTrips
      trips
      room
      emptyRoom
      legs {
        leg
        loads
      }
    }
    fleets {
      fleet
      time
      capacity
    }
    freight {
      route
      partnerName
      isEarned
      loads
      amounts
      topUps
    }
  }
`);
const VIEW = graphql(`
  query PlanView($id: ID!) {
    plan(id: $id) {
      profit
      view {
        periods
        first: lines(first: 1) {
          nodes {
            scenarios {
              scenario
            }
          }
        }
        statement {
          line
          label
          amounts
          total
        }
        loads {
          site
          resource
          regular
          overtime
          capacity
          overtimeCapacity
        }
        transport {
          ...Transport
        }
      }
    }
  }
`);
const LINES = graphql(`
  query PlanLines($id: ID!, $after: String) {
    plan(id: $id) {
      view {
        lines(first: 5000, after: $after) {
          nodes {
            ...LineQuantities
            unitValues
            leadTime
            lotSize
            setups
            limits
          }
          pageInfo {
            hasNextPage
            endCursor
          }
        }
      }
    }
  }
`);

export type PlanLine = PlanLinesQuery['plan']['view']['lines']['nodes'][number];
export type View = PlanViewQuery['plan']['view'] & { profit: string; lines: PlanLine[] };

/** The company's own part of a plan. Nothing is read without an id. */
export function useView(id = ''): Reading<View> {
  const load: Parameters<typeof useLoad<View>>[1] = async (api) => {
    const [{ plan }, lines] = await Promise.all([
      api.send(VIEW, { id }),
      allPages(async (after) => (await api.send(LINES, { id, after })).plan.view.lines),
    ]);
    return { ...plan.view, profit: plan.profit, lines };
  };
  return useLoad(['view', id], load, { fixed: true, enabled: id !== '' });
}

/** Where a line is, as in "works → Shop". */
export function placeOf(line: LineWordsFragment): string {
  const { kind, site, resource, customer, partner, partnerName, partnerSite, supplier, recipe, mode } = line;
  const siteOf = (company: string | null | undefined, own: typeof site): typeof site =>
    company ? (own === company || (own === partner && company === partnerName) ? company : `${company} (${own})`) : own;
  if (kind === 'LOAD') return `${siteOf(line.fromName, site)} → ${siteOf(line.toName, partnerSite)}`;
  const [here, other] = [[site, resource, recipe].filter(Boolean).join(', '), siteOf(partnerName, partnerSite)];
  const ends = kind === 'INBOUND' ? [other, here] : [supplier, here, other ?? customer];
  return [ends.filter(Boolean).join(' → '), mode].filter(Boolean).join(', ');
}

export function hasScenarios({ first }: View): boolean {
  return first.nodes.some(({ scenarios }) => scenarios.length > 0);
}

/** What a line is of. Trips and loads have no item, so theirs is the route, after its carrier if another runs it. */
export function itemOf(line: Pick<LineWordsFragment, 'itemName' | 'unit'> & Partial<LineWordsFragment>): string {
  const { itemName, unit, route, leg, fromName, partnerName } = line;
  const name = route ? [!fromName && partnerName, route, leg].filter(Boolean).join(', ') : itemName;
  return unit ? `${name} (${unit})` : name;
}

/** Heads a column of `itemOf`. */
export function headOfItems(lines: readonly Pick<LineWordsFragment, 'route'>[], t: Translate): string {
  if (!lines.some(({ route }) => route)) return t('Item');
  return lines.every(({ route }) => route) ? t('Route') : t('Item or route');
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
