import { useState } from 'react';
import { useWords } from '../language/preferences';
import { readNumber, writeNumber } from '../language/read-number';
import { type Order, SOME, underWayOf } from './orders';

export type Step = 'confirm' | 'dispatch' | 'receive';

/** The company's next step on an order, and how much is open for it. */
export interface Task {
  order: Order;
  step: Step;
  open: number;
}

/** Nothing leaves before the cycle that reaches its period. */
export function taskOf(order: Order, lastPeriod: string): Task | undefined {
  const { isSeller, isBuyer, quantity, confirmed, toDispatch, period } = order;
  if (isBuyer && underWayOf(order) > SOME) return { order, step: 'receive', open: underWayOf(order) };
  if (!isSeller || order.status === 'CLOSED_SHORT' || order.status === 'CANCELLED') return undefined;
  if (confirmed === null || confirmed === undefined) return { order, step: 'confirm', open: quantity };
  return toDispatch > SOME && period <= lastPeriod ? { order, step: 'dispatch', open: toDispatch } : undefined;
}

interface Tick {
  /** As it stood when it was ticked. */
  read: Task;
  typed?: string;
}

export interface Ticks {
  /** As they stood when they were ticked. */
  orders: Order[];
  has: (task: Task) => boolean;
  asRead: (task: Task) => Task;
  /** What its box shows: nothing, what was typed, or all that is open. */
  textOf: (task: Task) => string;
  /** Undefined if what was typed is no number. */
  quantityOf: (task: Task) => number | undefined;
  /** What was typed stays. */
  tick: (tasks: readonly Task[]) => void;
  untick: (tasks: readonly Task[]) => void;
  /** Typing a quantity ticks the order, and emptying the box unticks it. */
  type: (task: Task, text: string) => void;
}

const keyOf = ({ order, step }: Task): string => `${step} ${order.id}`;

/** The orders that a person has picked. A tick is for one step, so it never carries over to the next. */
export function useTicks(): Ticks {
  const { language } = useWords();
  const [ticks, setTicks] = useState<ReadonlyMap<string, Tick>>(new Map());
  const tickOf = (task: Task): Tick | undefined => ticks.get(keyOf(task));
  const asRead = (task: Task): Task => tickOf(task)?.read ?? task;
  const put = (added: Tick[]): void =>
    setTicks((all) => new Map([...all, ...added.map((tick) => [keyOf(tick.read), tick] as const)]));
  const untick = (tasks: readonly Task[]): void => {
    const gone = new Set(tasks.map(keyOf));
    setTicks((all) => new Map([...all].filter(([key]) => !gone.has(key))));
  };
  return {
    orders: [...ticks.values()].map(({ read }) => read.order),
    asRead,
    untick,
    has: (task) => !!tickOf(task),
    textOf: (task) => (tickOf(task) ? (tickOf(task)?.typed ?? writeNumber(+task.open.toFixed(2), language)) : ''),
    quantityOf(task) {
      const typed = tickOf(task)?.typed;
      return typed === undefined ? task.open : readNumber(typed, language);
    },
    tick: (tasks) => put(tasks.map((task) => ({ ...tickOf(task), read: task }))),
    type: (task, typed) => (typed === '' ? untick([task]) : put([{ read: asRead(task), typed }])),
  };
}
