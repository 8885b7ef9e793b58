import { allPages } from '../api/client';
import { type Reading, useLoad } from '../api/hooks';
import { graphql } from '../generated';
import type { LineWordsFragment, PlanLinesQuery, PlanViewQuery } from '../generated/graphql';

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
    quantities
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
export function placeOf({
  kind,
  site,
  resource,
  customer,
  partner,
  partnerName,
  partnerSite,
  supplier,
  recipe,
}: LineWordsFragment): string {
  const other = partnerName ? (partnerSite === partner ? partnerName : `${partnerName} (${partnerSite})`) : partnerSite;
  const here = [site, resource, recipe].filter(Boolean).join(', ');
  return (kind === 'INBOUND' ? [other, here] : [supplier, here, other ?? customer]).filter(Boolean).join(' → ');
}

export function hasScenarios({ first }: View): boolean {
  return first.nodes.some(({ scenarios }) => scenarios.length > 0);
}

export function itemOf({ itemName, unit }: Pick<LineWordsFragment, 'itemName' | 'unit'>): string {
  return unit ? `${itemName} (${unit})` : itemName;
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
