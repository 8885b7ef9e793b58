import { PARALLEL_SOLVES } from '@chainplan/solver';
import pLimit from 'p-limit';
import type { Channel } from './coordinator/table.js';
import { QUESTION, type Question } from './messages.js';

/** Reaches agents in this process. Messages pass as JSON, as they would over a network. */
export function localChannel(answer: (member: string, question: Question) => Promise<unknown>): Channel {
  // Each solve beyond this many would start a thread of its own, which takes longer than the solve.
  const limit = pLimit(PARALLEL_SOLVES);
  const sent = (message: unknown): unknown => JSON.parse(JSON.stringify(message));
  return (member, question) => limit(async () => sent(await answer(member, QUESTION.parse(sent(question)))));
}
