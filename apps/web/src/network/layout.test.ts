import { expect, test } from 'vitest';
import { layOut, type Party, withFewParties } from './layout';

test('of 1,000 customers the largest are drawn, and one box has the flows of all others', () => {
  const from: Party = { name: 'store', column: 1, kind: 'site', isOwn: true };
  const flows = Array.from({ length: 1000 }, (_, value) => ({
    from,
    to: { name: `customer ${value}`, column: 2, kind: 'customer', isOwn: false } as const,
    value,
  }));
  const { boxes, paths } = layOut(withFewParties(flows, (count) => ({ name: `${count} others`, kind: '' })));
  const values = Object.fromEntries(paths.map(({ to, value }) => [to.name, value]));
  expect(boxes).toHaveLength(16);
  expect(values).toMatchObject({ 'customer 999': 999, 'customer 986': 986, '986 others': (985 * 986) / 2 });
});
