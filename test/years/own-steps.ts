import { expect } from 'vitest';
import { adoptOrders, expectNear } from './check-goods.js';
import { checkSettlements, settlementsOf } from './check-money.js';
import { label, LANES, NOTHING, periodOf, sum, unitsOf } from './terms.js';

const CODES = ['F', 'M', 'S'];
const RECORDED = ['PURCHASE', 'PRODUCTION', 'SALE', 'UNMET', 'STOCK'];

/** The agreed plan is the tally's input: it says what "as planned" means. */
export async function readPlans({ tally, firms }) {
  const { plans } = tally.cycle;
  plans.shipments = {};
  for (const code of CODES) {
    const { standingView } = await firms[code].cycle(
      'standingView { lines { nodes { key kind item customer quantities } } }',
    );
    plans[code] = standingView.lines.nodes.filter(({ kind }) => RECORDED.includes(kind));
    plans.shipments[code] = standingView.lines.nodes.find(({ kind }) => kind === 'OUTBOUND');
  }
}

const asInput = ({ line, period, quantity }) => ({ lineKey: line.key, period: label(period), quantity });
const describe = ({ line }) => `${line.kind} ${line.customer ?? line.item}`;

function aFigure({ random }, code, { plans, periods, start }) {
  const [line, period] = [random.pick(plans[code]), random.pick(periods)];
  const near =
    line.quantities[period - start] * random.pick([0, 0.5, 0.9, 1.1]) + random.between(0, 3) * (code === 'S' ? 10 : 1);
  return { code, line, period, quantity: random.chance(0.1) ? null : Math.round(near * 4) / 4 };
}

async function record(run, figure) {
  const args = { cycleId: run.tally.cycle.id, actuals: [asInput(figure)] };
  const isTaken = await run.attempt(figure.code, 'recordActuals', args, 'id', { about: describe(figure) });
  if (isTaken) run.tally.typed[figure.code].push(figure);
  return isTaken;
}

export const typeActual = (run) => record(run, aFigure(run, run.random.pick(CODES), run.tally.cycle));

export async function correctActual(run) {
  const { tally, random } = run;
  const reported = tally.cycles.slice(0, tally.isReported ? undefined : -1);
  const cycle = random.pick(reported.slice(random.chance(0.6) ? -1 : -4));
  if (!cycle) return;
  const figure = aFigure(run, random.pick(CODES), cycle);
  const args = { cycleId: cycle.id, actuals: [asInput(figure)], reason: 'A slip' };
  // Each close says anew what is on backorder, so only one that is opened again starts from a corrected figure.
  const booked = tally.firstOpen(figure.line.kind === 'UNMET' ? undefined : figure.code);
  if (
    await run.attempt(figure.code, 'correctActuals', args, 'id', {
      about: describe(figure),
      twice: random.chance(0.15),
    })
  )
    tally.figures.push({ ...figure, booked });
}

const soldBy = (tally, code) => tally.orders.filter(({ lane }) => lane.seller === code);

/** A close is refused just when a stock would fall below zero, and a count or a lower sale always mends that. */
export async function close(run, code) {
  const { tally, random } = run;
  while (!tally.closed.has(code)) {
    const counts = tally.orders.map(({ steps }) => steps.length);
    for (const order of soldBy(tally, code)) tally.dispatchWhatCame(order);
    tally.close(code);
    const lack = tally.lack(code);
    const isClosed = await run.attempt(code, 'closePeriods', { cycleId: tally.cycle.id, restAsPlanned: true });
    expect(!!isClosed, `${code} closes, and the tally lacks ${JSON.stringify(lack)}`).toBe(!lack);
    if (isClosed) return;
    const { item, period } = lack;
    const sale = tally
      .actuals(code)
      .find((each) => each.line.kind === 'SALE' && each.period === period && each.quantity > NOTHING);
    tally.reopen(code);
    tally.orders.forEach(({ steps }, place) => steps.splice(counts[place]));
    const line = tally.cycle.plans[code].find((each) => each.kind === 'STOCK' && each.item === item);
    const count = { code, line, period, quantity: random.between(0, 2) };
    const mend = sale && random.chance(0.8) ? { ...sale, quantity: Math.max(0, sale.quantity - lack.quantity) } : count;
    expect(await record(run, mend)).toBeTruthy();
  }
}

/** The last close would end the stage. */
export async function closeEarly(run) {
  if (run.tally.closed.size < 2) await close(run, run.random.pick(CODES));
}

export async function reopen(run) {
  const code = run.random.pick([...run.tally.closed]);
  if (code && (await run.attempt(code, 'reopenPeriods', { cycleId: run.tally.cycle.id }))) run.tally.reopen(code);
}

/** Tallies the provisional close of silent members. Where their stock gives out, the docs leave open what gives way. */
export async function tallySilence({ tally, firms }, codes) {
  for (const order of tally.orders) {
    if (codes.includes(order.lane.seller)) tally.dispatchWhatCame(order);
    if (codes.includes(order.lane.buyer)) tally.receiveWhatIsDue(order);
  }
  for (const code of codes) {
    const { plans, start } = tally.cycle;
    tally.close(code);
    if (!tally.lack(code)) continue;
    tally.reopen(code);
    const typed = [...tally.typed[code]];
    const actuals = await firms[code].inCycle('actuals', 'lineKey period quantity');
    for (const { lineKey, period, quantity } of actuals) {
      const line = plans[code].find(({ key }) => key === lineKey);
      if (line?.kind === 'STOCK') tally.typed[code].push({ line, period: periodOf(period), quantity });
    }
    tally.close(code, (line, period) => {
      const quantity =
        actuals.find((each) => each.lineKey === line.key && each.period === label(period))?.quantity ?? 0;
      expect(quantity).toBeLessThanOrEqual(line.quantities[period - start] + NOTHING);
      return quantity;
    });
    expect(tally.lack(code)).toBeUndefined();
    // A stock is taken as empty only once nothing that was assumed draws on it.
    const isAssumed = ({ line, period }) =>
      !typed.some((each) => each.line.key === line.key && each.period === period && each.quantity !== null);
    const assumed = tally.actuals(code).filter((figure) => figure.period >= start && isAssumed(figure));
    for (const { line: stock, period } of assumed.filter(({ line }) => line.kind === 'STOCK')) {
      const draws = ({ kind, item }) =>
        item === stock.item ? kind === 'SALE' : kind === 'PRODUCTION' && item === 'flour';
      const drawn = sum(assumed, (each) => (each.period === period && draws(each.line) ? each.quantity : 0));
      expectNear(drawn, 0, `What ${code} is assumed to take from ${stock.item} that it did not have`);
    }
  }
}

const CHANGE = 'id status solveId amount mustAccept accepted moves { period before after line { kind } }';

/** Prices a wish, and has those who are asked accept or decline it. */
export async function askForChange(run) {
  const { tally, random, firms } = run;
  const { id: cycleId, plans, periods, last } = tally.cycle;
  const lane = random.pick(Object.values(LANES));
  const [author, kind] = [random.pick([lane.seller, lane.buyer]), random.pick(['MORE', 'LESS', 'MOVE'])];
  const wish = {
    ...{ kind, lineKeys: [plans.shipments[lane.seller].key], period: label(random.pick(periods)) },
    ...{
      quantity: random.between(1, 3) * unitsOf(author, lane),
      toPeriod: kind === 'MOVE' ? label(last + 1) : undefined,
    },
  };
  const args = { cycleId, wish, requestId: `request ${run.trail.length}` };
  const solve = await run.attempt(author, 'priceChange', args, 'id', { twice: random.chance(0.3) });
  if (!solve) return;
  const { status, failure, reasons } = await firms[author].ended(solve.id);
  run.trail.push(`  ${status} ${failure ?? ''} ${reasons}`);
  expect(failure ?? '').not.toMatch(/INTERNAL|ERROR|CRASH/);
  const changeId = (await firms[author].inCycle('changes', CHANGE)).find(({ solveId }) => solveId === solve.id)?.id;
  if (!changeId) return;
  const seenBy = async (code) => (await firms[code].inCycle('changes', CHANGE)).find(({ id }) => id === changeId);
  let answer;
  for (const code of [author, ...CODES.filter((other) => other !== author)]) {
    if (!(await seenBy(code))?.mustAccept) continue;
    answer = await run.attempt(code, random.chance(0.1) ? 'declineChange' : 'acceptChange', { changeId }, 'status');
    if (answer?.status !== 'ASKED') break;
  }
  if (answer?.status !== 'AGREED') return;
  const amounts = {};
  for (const code of CODES) amounts[code] = Number((await seenBy(code))?.amount ?? 0);
  expectNear(
    sum(CODES, (code) => amounts[code]),
    0,
    'What a change pays in all',
  );
  tally.cycle.changes.push(amounts);
  await adoptOrders(run);
  await readPlans(run);
}

export async function dispute(run) {
  const code = run.random.pick(CODES);
  const line = run.random.pick(
    (await run.firms[code].cycle('settlement { lines { id label } }')).settlement.lines.sort((a, b) =>
      a.label.localeCompare(b.label),
    ),
  );
  if (!line) return;
  await run.attempt(code, 'disputeLine', { lineId: line.id, reason: 'Not so' }, 'id', {
    about: line.label,
    twice: run.random.chance(0.15),
  });
  await checkSettlements(run);
}

export async function giveWay(run) {
  const code = run.random.pick(CODES);
  const byLabel = (a, b) => `${a.label} ${a.amount}`.localeCompare(`${b.label} ${b.amount}`);
  const disputes = (await settlementsOf(run.firms[code])).flatMap((each) => each.disputes.sort(byLabel));
  const open = run.random.pick(disputes.filter(({ status }) => status === 'OPEN'));
  if (open)
    await run.attempt(code, 'giveWay', { disputeId: open.id }, 'id', {
      about: open.label,
      twice: run.random.chance(0.15),
    });
}
