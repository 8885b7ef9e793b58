import { useLoad } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { definitionRows } from '../definition/rows';
import type { Row } from '../tables/definitions';

/** What the company has agreed as a carrier, and as a shipper. Nothing until it is known. */
export function useCarriage(): Record<'carried' | 'shipped', Row[]> | undefined {
  const { id, me } = useCycle();
  const rows = useLoad(['carriage', id], (api) => definitionRows(api, id, 'CARRIAGE')).data;
  return (
    rows && {
      carried: rows.filter(({ carrier }) => carrier === me.code),
      shipped: rows.filter(({ shipper }) => shipper === me.code),
    }
  );
}
