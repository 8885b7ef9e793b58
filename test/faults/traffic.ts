import { setTimeout } from 'node:timers/promises';
import { FINISH, Firm } from '../support/firm.js';

/** As a person would, it sends the same again when it gets no answer, not knowing whether the first arrived. */
export class StubbornFirm extends Firm {
  static from(firm, acknowledged) {
    return Object.assign(new StubbornFirm(), firm, { acknowledged });
  }

  async call(name, args, selection) {
    const { cycleId, companyId } = this;
    const answer = await untilAnswered(() => super.call(name, args, selection));
    this.acknowledged.push({ name, args, cycleId, companyId, id: answer?.id });
    return answer;
  }

  async ended(id) {
    for (;;) {
      const solve = await untilAnswered(() => super.ended(id));
      if (solve) return solve;
    }
  }

  async planAlone() {
    const { plan } = await this.solve('startLocalSolve', { datasetId: (await this.dataset()).id });
    if (plan) await this.call('approvePlan', { planId: plan.id });
  }
}

async function untilAnswered(send) {
  for (;;) {
    try {
      return await send();
    } catch (error) {
      if (error.code !== 'INTERNAL' && !/^(fetch failed|terminated)$/.test(error.message)) throw error;
      await setTimeout(200);
    }
  }
}

/** Takes a chain through cycle after cycle, with a comment at each stage, until one ends while `isEnough`. */
export async function runCycles(firms, isEnough) {
  const [first] = firms;
  for (let step = 0; ; step++) {
    const stage = await first.stage();
    if (!FINISH[stage]) {
      if (isEnough()) return;
      for (const firm of firms) await firm.moveToCurrentCycle();
      continue;
    }
    try {
      await first.step('addComment', { text: `Step ${step}` }, 'id');
      await FINISH[stage](firms);
    } catch (error) {
      // What was sent twice may find its step taken.
      if (!['NOT_NOW', 'BAD_INPUT'].includes(error.code)) throw error;
      await setTimeout(500);
    }
  }
}
