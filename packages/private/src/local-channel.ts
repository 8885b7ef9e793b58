import { PARALLEL_SOLVES } from '@chainplan/solver';
import pLimit from 'p-limit';

/** Reaches agents in this process. Messages pass as JSON, as they would over a network. */
export function localChannel<Message>(
  answer: (member: string, message: Message) => Promise<unknown>,
): (member: string, message: Message) => Promise<unknown> {
  // Each solve beyond this many would start a thread of its own, which takes longer than the solve.
  const limit = pLimit(PARALLEL_SOLVES);
  const sent = <Value>(value: Value): Value => JSON.parse(JSON.stringify(value)) as Value;
  return (member, message) => limit(async () => sent(await answer(member, sent(message))));
}
