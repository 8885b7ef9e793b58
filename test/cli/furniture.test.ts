import { beforeAll, expect, test } from 'vitest';
import { chainplan } from '../support/command.js';
import { FURNITURE, FURNITURE_FILE } from '../support/furniture.js';

// Only the file and the printed plan are read here. Nothing is taken from the product's code.
const { periods: DAYS, sites, resources, operations, purchases, lanes, bom, customerOrders } = FURNITURE;
const WEEK = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'];

const where = (rows, wanted) => rows.filter((row) => Object.keys(wanted).every((key) => row[key] === wanted[key]));
const sum = (rows) => rows.reduce((total, { quantity }) => total + quantity, 0);
const daysAfter = (date, count) => new Date(Date.parse(date) + count * 86_400_000).toISOString().slice(0, 10);
const hoursOn = (date, id) =>
  where(FURNITURE.holidays, { date }).length > 0
    ? 0
    : (where(FURNITURE.calendars, { id })[0][WEEK[new Date(date).getUTCDay()]] ?? 0);

/** The stores, the time sheets and the till of all three companies, and what could not be done. */
class Walk {
  faults = [];
  cash = 0;
  stock = new Map(FURNITURE.stocks.map(({ site, item, initial = 0 }) => [`${site} ${item}`, initial]));
  coming = [];

  need(holds, what) {
    if (!holds) this.faults.push(`${this.today}: ${what}`);
  }

  needOpen(site) {
    this.need(hoursOn(this.today, where(sites, { id: site })[0].calendar) > 0, `${site} is closed`);
  }

  move(site, item, quantity) {
    const left = this.stock.get(`${site} ${item}`) + quantity;
    this.needOpen(site);
    this.need(Number.isInteger(quantity), `a part of a ${item}`);
    this.need(left >= 0, `${site} lacks ${item}`);
    this.stock.set(`${site} ${item}`, left);
  }

  work(id, hours) {
    const [{ calendar, howMany = 1 }] = where(resources, { id });
    this.hours[id] = (this.hours[id] ?? 0) + hours;
    this.need(this.hours[id] <= howMany * hoursOn(this.today, calendar) + 1e-9, `no time left for ${id}`);
  }

  send(site, item, quantity, dueDate, days) {
    this.need(dueDate >= daysAfter(this.today, days), `${item} cannot be there by ${dueDate}`);
    if (dueDate === this.today) this.move(site, item, quantity);
    else this.coming.push({ site, item, quantity, dueDate });
  }

  buy({ site, item, supplier, quantity, dueDate }) {
    const [{ unitCost, orderCost = 0, minimum, lotSize = 1, leadDays }] = where(purchases, { item, supplier });
    const tiers = where(FURNITURE.purchaseTiers, { item, supplier }).filter(({ from }) => quantity >= from);
    this.needOpen(site);
    this.need(quantity >= minimum && quantity % lotSize === 0, `${supplier} does not sell ${quantity}`);
    this.send(site, item, quantity, dueDate, leadDays);
    this.cash -= orderCost + quantity * (tiers[0]?.unitCost ?? unitCost);
  }

  make({ site, item, regular, overtime, dueDate }) {
    const quantity = regular + overtime;
    const [{ resource, capacityUse, setupTime = 0, unitCost, leadWorkDays = 0 }] = where(operations, { item });
    for (const part of where(bom, { item })) this.move(site, part.component, -quantity * part.quantity);
    this.work(resource, setupTime + quantity * capacityUse);
    for (const load of where(FURNITURE.loads, { item })) this.work(load.uses, quantity * load.capacityUse);
    this.send(site, item, quantity, dueDate, leadWorkDays);
    this.cash -= quantity * unitCost;
    // What is finished on the eve of a closed day is booked in later, but lies in the store meanwhile.
    const waits = DAYS.filter((day) => day >= daysAfter(this.today, leadWorkDays) && day < dueDate).length;
    this.cash -= waits * quantity * where(FURNITURE.stocks, { site, item })[0].holdingCost;
  }

  ship({ from, to, item, quantity, dueDate }) {
    const [{ leadDays, transportCost }] = where(lanes, { from, to, item });
    this.move(from, item, -quantity);
    this.send(to, item, quantity, dueDate, leadDays);
    this.cash -= quantity * transportCost;
  }

  sell({ site, customer, item, quantity }, ordered) {
    const forecast = where(FURNITURE.demands, { customer, item })[0]?.quantity[DAYS.indexOf(this.today)] ?? 0;
    this.need(quantity >= ordered && quantity <= Math.max(ordered, forecast), `${customer} does not take ${quantity}`);
    this.move(site, item, -quantity);
    this.cash += quantity * where(FURNITURE.outlets, { site, customer, item })[0].price;
  }

  day(today, { plan, customerOrders: promises }) {
    Object.assign(this, { today, hours: {} });
    const starting = (rows) => where(rows, { startDate: today });
    for (const { site, item, quantity } of where(this.coming, { dueDate: today })) this.move(site, item, quantity);
    for (const row of starting(plan.purchases)) this.buy(row);
    for (const { item } of operations) for (const row of where(starting(plan.production), { item })) this.make(row);
    for (const row of starting(plan.shipments)) this.ship(row);
    for (const { site, customer, item } of FURNITURE.outlets) {
      const quantity = sum(where(plan.deliveries, { site, customer, item, period: today }));
      const promised = sum(where(promises, { customer, item }).flatMap(({ parts }) => where(parts, { date: today })));
      if (quantity + promised > 0) this.sell({ site, customer, item, quantity }, promised);
    }
    for (const { site, item, holdingCost } of FURNITURE.stocks)
      this.cash -= holdingCost * this.stock.get(`${site} ${item}`);
  }
}

function carryOut(result) {
  const walk = new Walk();
  for (const day of DAYS) walk.day(day, result);
  return walk;
}

let result;
beforeAll(async () => void (result = JSON.parse((await chainplan('solve', FURNITURE_FILE, '--json')).stdout)));

test("the furniture maker's plan can be carried out by hand, and earns what it says", () => {
  const { faults, cash } = carryOut(result);
  expect([result.status, faults]).toEqual(['optimal', []]);
  expect(cash).toBeCloseTo(result.objective, 2);
});

test.each([
  ['purchases', 'hinge', { dueDate: '2027-03-09' }, 'hinge cannot be there'],
  ['purchases', 'hinge', { dueDate: '2027-03-11' }, 'works lacks hinge'],
  ['purchases', 'board', { quantity: 19 }, 'Timberyard does not sell 19'],
  ['production', 'panel', { regular: 21 }, 'no time left for operator'],
  ['production', 'shelf', { regular: 0.5 }, 'a part of a shelf'],
  ['shipments', 'cabinet', { startDate: '2027-03-08' }, 'works is closed'],
])('the walk would notice %s of %s with %j', (table, item, slip, fault) => {
  const slipped = structuredClone(result);
  Object.assign(where(slipped.plan[table], { item })[0], slip);
  expect(carryOut(slipped).faults.join()).toContain(fault);
});

test('one order is late, by the nine days of the hinges, a day of assembly and a day on the road', () => {
  expect(
    result.customerOrders.map(({ order, parts }) => [order, parts.map(({ date, quantity }) => [date, quantity])]),
  ).toEqual(
    customerOrders.map(({ id, due, quantity }) => [
      id,
      [[id === 'S-1' ? daysAfter(DAYS[0], 9 + 1 + 1) : due, quantity]],
    ]),
  );
  expect(where(result.customerOrders, { status: 'late' })).toMatchObject([
    { order: 'S-1', waitsFor: { causes: [{ kind: 'leadTime', place: 'works, hinge, Forge' }] } },
  ]);
});
