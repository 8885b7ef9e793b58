import { expect } from 'vitest';

/** A tender for fuel in one month, from one supplier. */
export const fuelTender = (demand, supplier, price, { unit = 't', capacity, ...more } = {}) => ({
  kind: 'procurement',
  name: 'Fuel tender',
  periods: ['May'],
  items: [{ id: 'fuel', demand, ...(unit && { unit }) }],
  suppliers: [{ id: supplier, capacity }],
  offers: [{ supplier, item: 'fuel', price }],
  ...more,
});

/** Creates a study, or with `id` corrects that one, and solves it. Returns its id. */
export async function solvedTender(firm, document, id) {
  if (id)
    await firm.call('saveStudy', { studyId: id, ...(await firm.call('study', { id }, 'revision')), case: document });
  else ({ id } = await firm.call('createStudy', { case: document }, 'id'));
  await firm.call('solveStudy', { studyId: id });
  const status = async () => (await firm.call('study', { id }, 'solve { status }')).solve.status;
  await expect.poll(status, { timeout: 30_000, interval: 20 }).toBe('DONE');
  return id;
}
