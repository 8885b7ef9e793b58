import { CALENDARS } from '@chainplan/tables';
import { expect, vi } from 'vitest';

/** Three years of sales that end where the tests' cycles begin. */
export function monthly(item, customer, quantityAt) {
  const months = CALENDARS.MONTH.horizon('2024-01', 36);
  return months.map((period, t) => ({ item, ...(customer && { customer }), period, quantity: quantityAt(t) }));
}

export async function enterSales(firm, upsert) {
  await firm.call('editSales', { revision: await firm.call('salesRevision'), changes: { upsert } });
}

/** Adds these sales to the firm's history, and waits for a new forecast. */
export async function forecastFrom(firm, sales) {
  if (sales) await enterSales(firm, sales);
  await firm.step('startForecast');
  const ended = async () => {
    const run = await firm.step('forecast', {}, 'running failure periods skipped');
    expect(run.running).toBe(false);
    return run;
  };
  return vi.waitFor(ended, { timeout: 30_000, interval: 20 });
}
