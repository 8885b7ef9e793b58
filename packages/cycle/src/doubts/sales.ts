import { at, groupBy, obtain } from '@chainplan/lists';
import { sumOf, total } from '@chainplan/planning';
import { msg, nearest, quote, type Text, withSuggestion } from '@chainplan/tables';
import { figure, nameOfSale, priceIn, type Sighting } from './doubt.js';
import { missingLink } from './missing-link.js';
import { hasSource, leastOf, type Network, type Point, upstreamOf } from './network.js';
import type { Numbers, Outlet, Sale } from './subject.js';

/** Less than this is rounding. */
const NOISE = 1e-9;

/** Demand that the plan cannot meet, or would rather not. */
export function doubtfulSales(network: Network): Sighting[] {
  const sales = network.subject.sales.filter(({ wanted }) => wanted.some(Boolean));
  const stock = new StockLeft();
  const usualPrices = new Map(
    [...groupBy(sales, ({ item }) => item)].map(([item, all]) => {
      const priced = all.filter((sale) => revenueOf(sale, sale.wanted) > 0);
      const units = sumOf(priced, ({ wanted }) => total(wanted));
      return [item, units > 0 ? sumOf(priced, (sale) => revenueOf(sale, sale.wanted)) / units : 0];
    }),
  );
  const atUsualPrice = ({ item, wanted }: Sale): number => total(wanted) * (usualPrices.get(item) ?? 0);

  function sightingsOf(sale: Sale): Sighting[] {
    const { item, outlets, wanted } = sale;
    const [outlet] = outlets;
    if (!outlet) {
      const place = { table: 'outlets' };
      return [{ kind: 'noSource', place, amount: atUsualPrice(sale), says: () => noOutlet(network, sale) }];
    }
    if (!outlets.some(({ site }) => hasSource(network.point(site, item)))) {
      const short = stock.serve(network.behind(sale), wanted);
      if (!short.some(Boolean)) return [];
      const link = missingLink(network, network.behind(sale));
      const says = (): Text =>
        msg('{sale}: {short} of {wanted} cannot be delivered. {link}', {
          sale: nameOfSale(sale),
          short: figure(total(short)),
          wanted: figure(total(wanted)),
          link: link.says(),
        });
      return [{ kind: 'noSource', place: link.place, amount: revenueOf(sale, short), says }];
    }
    if (outlets.some(({ price }) => price.some(Boolean))) return underCost(network, sale, stock);
    // Without any price, a shortage that is forbidden or has a cost makes this a plan for the least cost.
    if (sale.unmet === 'forbidden' || sale.shortageCost > 0) return [];
    const says = (): Text =>
      msg('{sale}: {wanted} are wanted, at a price of 0.', { sale: nameOfSale(sale), wanted: figure(total(wanted)) });
    return [{ kind: 'noPrice', place: placeOfPrice(outlet), amount: atUsualPrice(sale), says }];
  }

  // Stock goes to those who pay most.
  return sales.toSorted((a, b) => priceIn(b, 0) - priceIn(a, 0)).flatMap(sightingsOf);
}

/** A row that stops among others that go on may be an occasional order, unless it had a figure in every period. */
export function salesEndingEarly({ subject: { sales, periods } }: Network): Sighting[] {
  const allEnd = sales.every(({ blankPeriods, place }) => blankPeriods > 0 || place.table === 'customerOrders');
  return sales.flatMap((sale) => {
    const given = sale.wanted.slice(0, periods.length - sale.blankPeriods);
    const isSteady = given.length > 1 && given.every(Boolean);
    if (sale.blankPeriods === 0 || !given.some(Boolean) || !(allEnd || isSteady)) return [];
    const missing = periods.map((_, t) => (t < given.length ? 0 : total(given) / given.length));
    const says = (): Text =>
      msg('{sale}: there is no figure after {period}.', { sale: nameOfSale(sale), period: periods[given.length - 1] });
    return { kind: 'endsEarly', place: sale.place, amount: revenueOf(sale, missing), says };
  });
}

function revenueOf(sale: Sale, quantities: Numbers): number {
  return total(quantities.map((quantity, t) => quantity * priceIn(sale, t)));
}

/** The price of a sale to a partner stands in the definition, not in the row. */
function placeOfPrice({ place }: Outlet): Outlet['place'] {
  return place.table === 'outlets' ? { ...place, field: 'price' } : place;
}

function noOutlet({ subject }: Network, sale: Sale): Text {
  const known = new Set(subject.outlets.map(({ customer }) => customer));
  return withSuggestion(
    msg('{sale}: no outlet serves it.', { sale: nameOfSale(sale) }),
    known.has(sale.customer) ? undefined : nearest(sale.customer, known),
  );
}

function underCost(network: Network, sale: Sale, stock: StockLeft): Sighting[] {
  const { wanted, ordered, outlets, unmet, shortageCost } = sale;
  const offers = wanted.map((_, t) => {
    const each = outlets.map((outlet) => {
      const [price, cost] = [at(outlet.price, t), network.costAt(sale, outlet, t)];
      return { outlet, price, cost, loss: cost - price };
    });
    return leastOf(each, ({ loss }) => loss) ?? at(each, 0);
  });
  // A backorder can wait for a better price.
  const loses = (t: number): boolean =>
    offers.slice(t, unmet === 'backorder' ? undefined : t + 1).every(({ loss, cost }) => loss > cost * NOISE);
  const losing = wanted.map((quantity, t) => (loses(t) ? quantity : 0));
  if (!losing.some(Boolean)) return [];
  const short = stock.serve(network.behind(sale), losing);
  const periods = offers.flatMap((offer, t) => {
    const penalty = unmet === 'forbidden' ? Infinity : shortageCost * (unmet === 'backorder' ? wanted.length - t : 1);
    const sold = penalty > offer.loss ? at(short, t) : Math.min(at(short, t), ordered?.[t] ?? 0);
    return [
      { ...offer, quantity: sold, isSold: true },
      { ...offer, quantity: at(short, t) - sold, isSold: false },
    ].filter(({ quantity }) => quantity > 0);
  });
  return [...groupBy(periods, ({ isSold }) => isSold)].map(([isSold, those]) => {
    const [{ outlet, price, cost }] = those;
    const says = (): Text => {
      const gap = msg('{sale}: the price is {price}, and a unit costs at least {cost} by way of {site}.', {
        sale: nameOfSale(sale),
        price: figure(price),
        cost: figure(cost),
        site: quote(outlet.site),
      });
      return !isSold && network.point(outlet.site, sale.item).paysPartner
        ? msg('{gap} That includes a partner’s price, so the joint plan may still serve it.', { gap })
        : gap;
    };
    const amount = sumOf(those, (each) => each.quantity * (isSold ? each.loss : each.price));
    return { kind: isSold ? 'atLoss' : 'underCost', place: placeOfPrice(outlet), amount, says };
  });
}

/** The stock that no sale has taken yet. Where a component has no source, what its stock can make counts too. */
class StockLeft {
  private readonly taken = new Map<Point, number>();
  private readonly atStart = new Map<Point, number>();

  /** Takes what it can, for the earliest periods first, and returns what is still wanted. */
  serve(points: Point[], wanted: Numbers): number[] {
    const all = total(wanted);
    let found = 0;
    for (const point of points) {
      const taken = this.taken.get(point) ?? 0;
      const more = Math.min(all - found, this.unitsAt(point) - taken);
      this.taken.set(point, taken + more);
      found += more;
    }
    return wanted.map((quantity) => {
      const served = Math.min(quantity, found);
      found -= served;
      return quantity - served > all * NOISE ? quantity - served : 0;
    });
  }

  private unitsAt(point: Point): number {
    return obtain(this.atStart, point, () => {
      const made = sumOf(point.ways, ({ kind, most, inputs }) => {
        const scarce = kind === 'make' && most > 0 ? inputs.filter((input) => !hasSource(input.point)) : [];
        const limits = scarce.map(
          (input) => sumOf(upstreamOf([input.point]), (each) => this.unitsAt(each)) / input.quantity,
        );
        return limits.length > 0 ? Math.min(most, ...limits) : 0;
      });
      const subcontracted = made > 0 ? sumOf(point.ways, ({ isShare, most }) => (isShare ? most : 0)) : 0;
      return point.given + made + subcontracted;
    });
  }
}
