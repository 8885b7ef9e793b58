import { checkChainCase } from '@chainplan/tables';
import { dice, forSeeds, randomChain } from './random-chain.js';

/** A random chain in which the fields of real plants turn up too. Scrapping what expires and doing nothing else is always feasible. */
export function randomPlant(seed) {
  const plant = structuredClone(randomChain(seed));
  const between = dice(seed + 1);
  const chance = (percent) => between(1, 100) <= percent;
  const maybe = (percent, value) => (chance(percent) ? value : undefined);
  const some = (percent, ...rows) => (chance(percent) ? rows : []);
  const pick = (...choices) => choices[between(0, choices.length - 1)];
  const series = (low, high) => (chance(50) ? between(low, high) : plant.periods.map(() => between(low, high)));
  const steps = () => ({ lotSize: maybe(20, between(2, 25)), minimum: maybe(25, between(5, 15)) });

  for (const item of plant.items) item.whole = chance(12);
  addRecipes();
  addResources();
  addSuppliers();
  for (const stock of plant.stocks) {
    const ages = chance(25);
    Object.assign(stock, {
      maxAge: ages ? between(0, 2) : undefined,
      expiring:
        ages && stock.initial
          ? maybe(
              50,
              plant.periods.map(() => stock.initial / 4),
            )
          : undefined,
      scrapCost: maybe(ages ? 70 : 15, between(0, 6)),
      ...maybe(15, { closingValue: between(1, 30), closingLimit: between(1, 60) }),
    });
  }
  return checked(plant);

  /** Dust is sold, shipped, or made into goods again; ore may come back from the parts that are made of it. */
  function addRecipes() {
    const [, good] = plant.operations;
    plant.items.push({ id: 'dust' });
    plant.stocks.push({ site: 'works', item: 'dust', holdingCost: series(0, 9), capacity: maybe(25, between(0, 20)) });
    plant.byProducts = [
      ...some(45, { item: 'part', product: 'dust', quantity: between(1, 8) / 4 }),
      ...some(12, { item: 'part', product: 'ore', quantity: 0.25 }),
    ];
    if (chance(45)) {
      const recipe = { item: 'good', recipe: 'lean' };
      plant.operations.push({ ...good, ...recipe, unitCost: series(1, 6), setupCost: maybe(50, between(5, 60)) });
      plant.bom.push(
        { ...recipe, component: pick('part', 'ore'), quantity: between(1, 3) / 2 },
        ...some(40, { ...recipe, component: 'dust', quantity: between(1, 4) / 2 }),
      );
      plant.byProducts.push(...some(30, { ...recipe, product: pick('dust', 'part'), quantity: 0.25 }));
    }
    if (chance(50)) {
      const site = pick('works', 'depot');
      if (site === 'depot')
        plant.lanes.push({ from: 'works', to: site, item: 'dust', price: 2, fixedCost: maybe(50, 9), ...steps() });
      plant.demands.push({ customer: 'farm', item: 'dust', quantity: series(0, 60) });
      plant.outlets.push({ site, customer: 'farm', item: 'dust', price: between(1, 40) });
    }
    for (const operation of plant.operations) Object.assign(operation, steps());
  }

  function addResources() {
    const [line] = plant.resources;
    const shifts = () => maybe(35, { shifts: series(0, 2), shiftSize: between(5, 40), shiftCost: series(0, 90) });
    const onLine = plant.operations.filter(({ resource }) => resource === line.id);
    Object.assign(line, shifts());
    if (line.shifts !== undefined) line.capacity = series(20, 50);
    if (chance(40)) {
      Object.assign(line, { carriesSetup: true, oneItemPerPeriod: false });
      for (const operation of onLine) operation.changeoverCost = undefined;
    }
    pick(...onLine).running = chance(50);
    plant.resources.push({
      site: 'works',
      id: 'crew',
      capacity: series(25, 70),
      overtimeCapacity: maybe(50, 8),
      ...shifts(),
    });
    plant.loads = plant.operations.flatMap(({ site, item, resource, recipe }) =>
      some(25, { site, item, resource, recipe, uses: 'crew', capacityUse: between(1, 3) / 2 }),
    );
  }

  function addSuppliers() {
    plant.purchases.push(
      ...some(60, { site: 'works', item: 'ore', supplier: 'far', unitCost: series(2, 7) }),
      ...some(30, { site: 'works', item: 'ore', supplier: 'near', unitCost: series(4, 9), capacity: series(20, 90) }),
      ...some(20, {
        site: 'works',
        item: 'good',
        supplier: 'jobber',
        unitCost: series(6, 16),
        maxShare: maybe(70, 0.5),
      }),
    );
    plant.purchaseTiers = plant.purchases.flatMap(({ site, item, supplier }) => [
      ...some(35, { site, item, supplier, from: between(10, 60), unitCost: between(2, 8) / 2 }),
      ...some(20, { site, item, supplier, from: between(61, 400), unitCost: between(0, 4) / 4 }),
    ]);
    for (const purchase of plant.purchases)
      Object.assign(purchase, steps(), { leadTime: maybe(25, 1), orderCost: maybe(35, series(5, 60)) });
  }
}

/** A lot or a minimum that no capacity can hold is refused, so its row goes without. */
function checked(plant) {
  const check = () => checkChainCase(JSON.parse(JSON.stringify(plant)));
  try {
    return check();
  } catch ({ problems }) {
    for (const { table, row } of problems)
      Object.assign(plant[table][row - 1], { lotSize: undefined, minimum: undefined });
    return check();
  }
}

export function forRandomPlants(numRuns, check) {
  return forSeeds(numRuns, (seed) => check(randomPlant(seed), seed));
}
