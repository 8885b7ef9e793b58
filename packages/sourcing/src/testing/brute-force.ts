// The three models as their rules read, by listing every plan and every event. It shares no code with the solvers.
const sum = (things, amount = (thing) => thing) => things.reduce((all, thing, i) => all + amount(thing, i), 0);
const at = (series, t, absent) => (Array.isArray(series) ? series[t] : series) ?? absent;

/** Every way to take one of each list. */
function* product([first, ...rest]) {
  if (!first) return yield [];
  for (const others of product(rest)) for (const one of first) yield [one, ...others];
}

/** Every way to deal `steps` among `count`, as shares. */
export function* splits(count, steps, left = steps) {
  if (count === 1) return yield [left / steps];
  for (let taken = 0; taken <= left; taken++)
    for (const rest of splits(count - 1, steps, left - taken)) yield [taken / steps, ...rest];
}

export function riskCost({ demand, lossCost, emergencyCost, suppliers }, shares) {
  const used = suppliers.flatMap((supplier, i) => (shares[i] > 0 ? { supplier, units: shares[i] * demand } : []));
  let cost = sum(used, ({ supplier }) => supplier.adminCost);
  for (let event = 0; event < 1 << used.length; event++) {
    let [chance, missing, spare, paid] = [1, 0, 0, 0];
    for (let i = 0; i < used.length; i++) {
      const { supplier, units } = used[i];
      if (event & (1 << i)) {
        chance *= supplier.failureProbability;
        missing += units;
      } else {
        chance *= 1 - supplier.failureProbability;
        spare += units * supplier.flexibility;
        paid += units * supplier.unitCost;
      }
    }
    cost += chance * (paid + Math.min(missing, spare) * emergencyCost + Math.max(0, missing - spare) * lossCost);
  }
  return cost;
}

/** The least cost on a grid, by the number of suppliers used. */
export function riskByCount(riskCase, steps) {
  const least = new Map();
  for (const shares of splits(riskCase.suppliers.length, steps)) {
    const count = shares.filter(Boolean).length;
    if (count <= (riskCase.maxSuppliers ?? count))
      least.set(count, Math.min(least.get(count) ?? Infinity, riskCost(riskCase, shares)));
  }
  return least;
}

/** `shares` has a list for each stage, in the order of its sources. */
export function lineCost({ demand, lossCost, stages, sources }, shares) {
  const from = (stage, entering) => {
    if (stage === stages.length) return (demand - entering) * lossCost;
    const used = sources
      .filter((source) => source.stage === stages[stage].id)
      .map((source, i) => ({ ...source, units: shares[stage][i] * demand }))
      .filter((_, i) => shares[stage][i] > 0);
    const inEvent = (works) => {
      const working = used.filter((_, i) => works[i]);
      const turns = [
        working.map(({ unitCost, units }) => [unitCost, units]),
        working.map((each) => [each.unitCost + each.emergencyCost, each.units * each.flexibility]),
      ].flatMap((list) => list.sort((a, b) => a[0] - b[0]));
      let [left, paid] = [entering, 0];
      for (const [price, units] of turns)
        [paid, left] = [paid + price * Math.min(left, units), Math.max(0, left - units)];
      const chance = used.reduce((all, { failureProbability: p }, i) => all * (works[i] ? 1 - p : p), 1);
      return chance && chance * (paid + from(stage + 1, entering - left));
    };
    return sum(used, ({ fixedCost }) => fixedCost) + sum([...product(used.map(() => [true, false]))], inEvent);
  };
  return from(0, demand);
}

export function linePlans({ step, stages, sources }) {
  const allowed = stages.map(({ id, minInternalShare = 0 }) => {
    const own = sources.filter(({ stage }) => stage === id);
    return [...splits(own.length, Math.round(1 / step))].filter(
      (shares) => sum(shares, (share, i) => (own[i].internal ? share : 0)) >= minInternalShare - 1e-9,
    );
  });
  return [...product(allowed)];
}

/** `ordered` has a list by period for each offer. Orders that break a limit cost Infinity. */
export function tenderCost({ periods, items, suppliers, offers, discounts }, ordered) {
  const SLACK = 1e-6;
  const lines = offers.flatMap((offer, o) =>
    periods.flatMap((_, t) => {
      const [units, price] = [ordered[o][t], at(offer.price, t) ?? at(offer.lotPrice, t) / offer.lotSize];
      return units > 0 ? { offer, t, units, spent: units * price, arrives: t + (offer.leadTime ?? 0) } : [];
    }),
  );
  const isOff = ({ offer: { item, lotSize, capacity, minimum = 0 }, t, units, arrives }) =>
    (items.find(({ id }) => id === item).whole && !Number.isInteger(units)) ||
    units < minimum - SLACK ||
    arrives >= periods.length ||
    units > at(capacity, t, Infinity) + SLACK ||
    (lotSize && units % lotSize !== 0);
  if (lines.some(isOff)) return Infinity;
  let cost = sum(lines, ({ offer, t, spent }) => spent + at(offer.orderCost, t, 0));
  for (const t of periods.keys()) {
    for (const { id, capacity, orderCost } of suppliers) {
      const own = lines.filter((line) => line.t === t && line.offer.supplier === id);
      const load = sum(own, ({ offer, units }) => ((offer.capacityUse ?? 1) * units) / (offer.lotSize || 1));
      if (load > at(capacity, t, Infinity) + SLACK) return Infinity;
      if (own.length > 0) cost += at(orderCost, t, 0);
      const schedules = discounts.filter(({ supplier }) => supplier === id);
      for (const item of new Set(schedules.map((tier) => tier.item))) {
        const tiers = schedules.filter((tier) => tier.item === item).sort((a, b) => a.from - b.from);
        const counted = own.filter(({ offer }) => !item || offer.item === item);
        const spent = sum(counted, (line) => line.spent);
        const amount = item ? sum(counted, ({ units }) => units) : spent;
        const inside = ({ from }, i) => Math.max(0, Math.min(amount, tiers[i + 1]?.from ?? amount) - from);
        if (amount > 0 && tiers[0].type === 'incremental')
          cost -= (spent / amount) * sum(tiers, (tier, i) => tier.rate * inside(tier, i));
        else if (amount > 0 && tiers[0].price !== undefined)
          cost -= Math.max(0, ...tiers.map(({ from, price }) => (amount >= from - 1e-7 ? spent - amount * price : 0)));
        else cost -= spent * (tiers.findLast(({ from }) => amount >= from - 1e-7)?.rate ?? 0);
      }
    }
  }
  for (const item of items) {
    const own = lines.filter(({ offer }) => offer.item === item.id);
    let stock = item.initial ?? 0;
    for (const t of periods.keys()) {
      stock += sum(own, ({ arrives, units }) => (arrives === t ? units : 0)) - at(item.demand, t, 0);
      const safety = at(item.safetyStock, t, 0);
      const least = item.backorderCost !== undefined && safety === 0 ? -Infinity : safety;
      if (stock < least - SLACK || stock > at(item.maxStock, t, Infinity) + SLACK) return Infinity;
      cost += stock > 0 ? stock * (item.holdingCost ?? 0) : -stock * (item.backorderCost ?? 0);
      for (const [penalty, excess] of [
        [item.defectPenalty, ({ defectRate = 0 }) => defectRate - (item.maxDefectRate ?? 1)],
        [item.latePenalty, ({ onTimeRate = 1 }) => (item.minOnTimeRate ?? 0) - onTimeRate],
      ]) {
        const beyond = sum(own, (line) => (line.t === t ? line.units * excess(line.offer) : 0));
        if (penalty === undefined && beyond > SLACK) return Infinity;
        cost += Math.max(0, beyond) * (penalty ?? 0);
      }
    }
  }
  return cost;
}

/** The least cost of ordering, from each offer in each period, a multiple of its lot (or else of `grain`) up to `most`. */
export function leastTenderCost(tenderCase, grain, most) {
  const { offers, periods } = tenderCase;
  const byOffer = offers.map(({ lotSize = grain }) => {
    const quantities = Array.from({ length: Math.floor(most / lotSize) + 1 }, (_, lots) => lots * lotSize);
    return [...product(periods.map(() => quantities))];
  });
  let least = Infinity;
  for (const ordered of product(byOffer)) least = Math.min(least, tenderCost(tenderCase, ordered));
  return least;
}
