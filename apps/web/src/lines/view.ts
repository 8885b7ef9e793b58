import type { Api } from '../api/client';
import { type Reading, useLoad } from '../api/hooks';
import { graphql } from '../generated';
import type { LineKind, LineWordsFragment, PlanViewQuery } from '../generated/graphql';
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
  fragment PlanLineWords on PlanLine {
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
    ...PlanLineWords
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
        supplied: lines(kinds: [PURCHASE], having: TERMS, first: 1) {
          totalCount
        }
        inBatches: lines(kinds: [PRODUCTION], having: TERMS, first: 1) {
          totalCount
        }
        lineCounts {
          kind
          count
        }
        sites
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

/** The company's own part of a plan, without its lines, which are read a page at a time. */
export type View = PlanViewQuery['plan']['view'] & { id: string; profit: string };

/** Nothing is read without an id. */
export function useView(id = ''): Reading<View> {
  const load = async (api: Api): Promise<View> => {
    const { plan } = await api.send(VIEW, { id });
    return { ...plan.view, id, profit: plan.profit };
  };
  return useLoad(['view', id], load, { fixed: true, enabled: id !== '' });
}

/** How many lines it has of these kinds, or of all. */
export function countOf({ lineCounts }: View, kinds?: readonly LineKind[]): number {
  return sum(lineCounts.map(({ kind, count }) => ((kinds?.includes(kind) ?? true) ? count : 0)));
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
