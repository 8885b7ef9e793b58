import { at } from '@chainplan/lists';
import { msg, quote, type Text } from '@chainplan/tables';
import type { Sighting } from './doubt.js';
import { hasSource, type Network, type Point, upstreamOf } from './network.js';

/** Follows points without a source, nearest first, through lanes and bills of material to where the goods stop. */
export function missingLink(network: Network, points: Point[]): Pick<Sighting, 'place' | 'says'> {
  const ways = points.flatMap((point) => point.ways);
  const component = ways
    .flatMap(({ kind, most, inputs }) => (kind === 'make' && most > 0 ? inputs : []))
    .find(({ point }) => !hasSource(point))?.point;
  const { item, site } = at(points, 0);
  if (component) {
    const link = missingLink(network, upstreamOf([component]));
    const says = (): Text =>
      msg('{item} takes {component}. {link}', {
        item: quote(item),
        component: quote(component.item),
        link: link.says(),
      });
    return { place: link.place, says };
  }

  const closed = ways.find(({ most, isShare }) => most === 0 || isShare);
  if (closed) {
    const says = (): Text =>
      closed.most > 0
        ? msg('{site} may buy {item} only as a share of what it makes, and it makes none.', {
            item: quote(item),
            site: quote(closed.to.site),
          })
        : msg('The way that brings {item} to {site} has no capacity, or takes longer than the horizon.', {
            item: quote(item),
            site: quote(closed.to.site),
          });
    return { place: closed.place, says };
  }

  const elsewhere = network.sourceOf(item);
  if (elsewhere) {
    const says = (): Text =>
      msg('{item} can be had at {source}, but nothing carries it from there to {site}.', {
        item: quote(item),
        source: quote(elsewhere.site),
        site: quote(site),
      });
    return { place: { table: network.subject.laneTable }, says };
  }
  const says = (): Text =>
    msg('Nothing makes or buys {item} at {site}, or at a site that ships to it.', {
      item: quote(item),
      site: quote(site),
    });
  return { place: { table: 'purchases' }, says };
}
