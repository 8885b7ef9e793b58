import type { ReactNode } from 'react';
import { useCycle, useMemberName } from '../cycle/cycle';
import { useWords } from '../language/preferences';
import type { PlanLine } from '../lines/lines';
import { itemOf, placeOf, sum } from '../lines/view';
import { DataTable, Section } from '../ui/layout';
import { Diagram } from './diagram';
import type { Flow, Party } from './layout';

export type Carriage = Record<'carrier' | 'route' | 'shipper', string> & { leg?: string };

/** Who ships on which route: as agreed, until there is a plan with `loads`. Nothing for a company without routes. */
export function Routes({ carriage, loads }: { carriage: Carriage[]; loads: PlanLine[] }): ReactNode {
  const { t, quantity } = useWords();
  const { me } = useCycle();
  const nameOf = useMemberName();
  if (carriage.length + loads.length === 0) return null;

  const routeOf = (route: string, leg: string | null | undefined, carrier?: string | null): Party => ({
    name: leg ? `${route}, ${leg}` : route,
    column: 1,
    kind: carrier ? t('Run by {carrier}', { carrier }) : t('Your route'),
    isOwn: !carrier,
  });
  const endOf = (column: 0 | 2, site: string | null, company: string | null): Party => ({
    name: site ?? '',
    column,
    kind: company ?? t('Your site'),
    isOwn: !company,
  });
  const planned = loads.flatMap((line): Flow[] => {
    const value = sum(line.quantities);
    const route = routeOf(line.route ?? '', line.leg, line.fromName ? null : line.partnerName);
    return [
      { from: endOf(0, line.site, line.fromName), to: route, value },
      { from: route, to: endOf(2, line.partnerSite, line.toName), value },
    ];
  });
  const agreed = carriage.map(({ carrier, route, shipper, leg }): Flow => ({
    from: { name: nameOf(shipper), column: 0, kind: t('Shipper'), isOwn: shipper === me.code },
    to: routeOf(route, leg, carrier === me.code ? null : nameOf(carrier)),
    value: 0,
  }));
  const [title, loadsTitle] = [t('Routes and carriers'), t('Loads over the horizon')];
  const rows = loads
    .filter(({ quantities }) => quantities.some(Boolean))
    .map((line) => [itemOf(line), placeOf(line), quantity(sum(line.quantities))]);
  return (
    <Section
      title={title}
      about={
        loads.length > 0
          ? t('Each load is as wide as its size in the latest plan. Shippers on one route do not see each other.')
          : t('As the definition has them. Loads show here once a plan has any.')
      }
    >
      <Diagram label={title} flows={loads.length > 0 ? planned : agreed} format={quantity} />
      {rows.length > 0 && (
        <DataTable label={loadsTitle} textColumns={2} head={[t('Route'), t('Where'), t('Size')]} rows={rows} />
      )}
    </Section>
  );
}
