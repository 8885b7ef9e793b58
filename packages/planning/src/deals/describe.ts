import { at, groupBy, largestFirst, type Some } from '@chainplan/lists';
import {
  type ChainCase,
  type ChainRow,
  figureIn,
  inEachLanguage,
  keyOf,
  listOf,
  msg,
  type Text,
} from '@chainplan/tables';
import { sumOf, total } from '../numbers.js';
import { type LaneChange, movedOn } from '../smallest/changed-lanes.js';

/** What the reader calls things. */
interface DealWords {
  company: (id: string) => string;
  /** `factor` is the reader's units in one of the case's. */
  item: (id: string) => { name: string; unit?: string | null; factor?: number };
}

function wordsOf({ companies, items }: ChainCase): DealWords {
  return {
    company: (id) => companies.find((company) => company.id === id)?.name ?? id,
    item(id) {
      const { name = id, unit } = items.find((item) => item.id === id) ?? {};
      return { name, unit };
    },
  };
}

/** A sentence holds so many trades. It counts the lanes of the others. */
const MOST_TRADES = 6;
/** A total that changes by less than this part of what moves is a shift, and no other volume. */
const SAME_VOLUME = 0.02;

/** What one buyer takes of one item from one seller, over all sites and modes. */
type Trade = Some<LaneChange>;

/** What changes on these lanes, in one sentence. It tells of the trades in which most money moves. */
export function describeDeal(chainCase: ChainCase, lanes: readonly LaneChange[], words = wordsOf(chainCase)): Text {
  const trades = [...groupBy(lanes, ({ buyer, item, seller }) => keyOf(buyer, item, seller)).values()];
  if (trades.length === 0) return msg('What members buy from each other stays as it is; only their own plans change.');
  const keyIn = ({ from, to, item, mode }: ChainRow<'lanes'> | LaneChange): string => keyOf(from, to, item, mode);
  const prices = new Map(
    chainCase.lanes.map((lane) => [keyIn(lane), Math.max(...[lane.price].flat().map((price) => price ?? 0))]),
  );
  const moneyMoved = (trade: Trade): number => sumOf(trade, (lane) => movedOn(lane) * (prices.get(keyIn(lane)) ?? 0));
  const told = largestFirst(trades, moneyMoved).slice(0, MOST_TRADES);
  const lessFirst = largestFirst(told, (trade) => -Math.sign(total(movesOf(trade))));
  const clauses = [...groupBy(lessFirst, ([{ buyer }]) => buyer)].map(([buyer, own]) => {
    const byItem = [...groupBy(own, ([{ item }]) => item).values()].flat();
    const goods = byItem.map((trade) => describeTrade(trade, words));
    return msg('{buyer} buys {goods}', { buyer: words.company(buyer), goods: listOf(goods, 'and') });
  });
  const count = lanes.length - told.flat().length;
  if (count > 0) clauses.push(msg('{count, plural, one {# more lane changes} other {# more lanes change}}', { count }));
  return inEachLanguage((language) => `${clauses.map((clause) => clause[language]).join('; ')}.`);
}

function describeTrade(trade: Trade, words: DealWords): Text {
  const { name: item, unit, factor = 1 } = words.item(trade[0].item);
  const seller = words.company(trade[0].seller);
  const amount = (quantity: number): Text => amountOf(quantity * factor, unit);
  const moves = movesOf(trade);
  const [net, shifted, moved] = [total(moves), sumOf(moves, Math.abs), sumOf(trade, movedOn)];
  if (Math.abs(net) > SAME_VOLUME * moved) {
    const quantity = amount(Math.abs(net));
    const goods =
      net > 0
        ? msg('{quantity} more {item} from {seller}', { quantity, item, seller })
        : msg('{quantity} less {item} from {seller}', { quantity, item, seller });
    return Math.abs(net) < shifted / 2 ? msg('{goods} (partly in other periods)', { goods }) : goods;
  }
  if (moved === 0) return msg('{item} from {seller} as demand turns out', { item, seller });
  if (shifted < moved / 2)
    return msg('{quantity} of {item} from {seller} by another way', { quantity: amount(moved / 2), item, seller });
  const quantity = amount(shifted / 2);
  const ahead = moves.map((_, period) => total(moves.slice(0, period + 1)));
  if (ahead.every((soFar) => soFar >= -SAME_VOLUME * moved))
    return msg('{quantity} of {item} from {seller} earlier', { quantity, item, seller });
  return ahead.every((soFar) => soFar <= SAME_VOLUME * moved)
    ? msg('{quantity} of {item} from {seller} later', { quantity, item, seller })
    : msg('{quantity} of {item} from {seller} in other periods', { quantity, item, seller });
}

/** By period. */
function movesOf(trade: Trade): number[] {
  return trade[0].baseline.map((_, i) => sumOf(trade, ({ baseline, planned }) => at(planned, i) - at(baseline, i)));
}

function amountOf(quantity: number, unit?: string | null): Text {
  const digits = quantity < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 };
  return inEachLanguage((language) => [figureIn(language, quantity, digits), unit].filter(Boolean).join(' '));
}
