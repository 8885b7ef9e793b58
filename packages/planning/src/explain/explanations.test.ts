import { describe, expect, test } from 'vitest';
import {
  analyse,
  Explainer,
  gainInCents,
  planBaseline,
  profitsInCents,
  solveChain,
  sumCents,
  toCents,
  total,
} from '../index.js';
import { widgetChain } from '../testing/cases.js';
import { forRandomChains } from '../testing/random-chain.js';

async function explained(chainCase, limits) {
  const { plan } = await solveChain(chainCase, { gap: 0, limits });
  return new Explainer(chainCase, plan, { by: 'solveChain', limits });
}

describe('what to expand', () => {
  test('ranks the limits by what a tenth more gains', async () => {
    const { expansions } = await analyse(
      widgetChain({
        resources: [{ capacity: [5, 100] }],
        lanes: [{ capacity: [100, 8] }],
        sites: [{ inboundCapacity: 1 }],
      }),
    );
    expect(expansions.ranked).toMatchObject([
      { rule: 'laneCapacity', periods: ['p2'], gain: 5.6, error: 0 },
      { rule: 'regularTime', periods: ['p1'], gain: 3.5, error: 0 },
    ]);
  });

  test('leaves out a limit with a price when solving again gains nothing', async () => {
    const { expansions } = await analyse(widgetChain({ resources: [{ capacity: 8 }], lanes: [{ lotSize: 4 }] }));
    expect(expansions).toMatchObject({ ranked: [], unchecked: 0 });
  });

  test('tells a company of its own limits only', async () => {
    const explainer = await explained(widgetChain({ resources: [{ capacity: 5 }] }));
    expect((await explainer.options('maker', {})).expansions.ranked).toMatchObject([{ gain: 7 }]);
    expect((await explainer.options('shop', {})).expansions).toMatchObject({ ranked: [], unchecked: 0 });
  });
});

describe('where the gain comes from', () => {
  const LINES = {
    sell: ['sales', 'delivery', 'shortage'],
    buy: ['purchases'],
    make: ['production', 'overtime', 'disposal', 'setups', 'changeovers'],
    ship: ['memberSales', 'memberPurchases', 'transport', 'laneUse', 'rework'],
    hold: ['holding', 'safetyStock'],
    handle: ['handling'],
  };

  test('names each move with its quantity and money', async () => {
    const { gain } = await analyse(widgetChain({ outlets: [{ price: 4 }] }));
    expect(gain.amount).toBe(40);
    expect(gain.moves.map(({ message, amount }) => [message.en, amount])).toEqual([
      ['town, widget: sell 20 more', 80],
      ['works, widget, line: make 20 more', -40],
    ]);
  });

  test("the parts add up to the gain, to each company's change, and to the change in its statement's lines", () =>
    forRandomChains(6, async (chainCase) => {
      const [baseline, joint] = [await planBaseline(chainCase), await solveChain(chainCase)];
      const gain = gainInCents(baseline, joint);
      const [before, after] = [baseline, joint].map(profitsInCents);
      const all = new Explainer(chainCase, joint.plan, { by: 'solveChain' }).movesFrom(baseline.plan);
      const inCents = (moves) => sumCents(moves.map(({ amount }) => toCents(amount)));
      expect(inCents(all.summingTo(gain))).toBe(gain);
      for (const [i, company] of joint.companies.entries()) {
        const change = after[i] - before[i];
        const moves = all.summingTo(change, company.id);
        expect(inCents(moves)).toBe(change);
        // Rounding would hide a missing move in the others, so each kind is also held against the statements.
        for (const [kind, lines] of Object.entries(LINES)) {
          const booked = (plan) => total(lines.flatMap((line) => plan.companies[i].statement[line] ?? []));
          const moved = total(moves.filter((move) => move.kind === kind).map(({ amount }) => amount));
          expect(moved).toBeCloseTo(booked(joint) - booked(baseline), 1);
        }
      }
    }));
});
