import { at } from '@chainplan/lists';
import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useLoad } from '../api/hooks';
import { everyRow } from '../api/paged';
import { useCycle } from '../cycle/cycle';
import { useWords } from '../language/preferences';
import { countOf, itemOf, placeOf } from '../lines/view';
import { Loaded, Problems } from '../ui/states';
import { type Compared, readPairs } from './pairs';

/** A carrier's limits move money, and the proposal may pass them. Both ends of a load read that before they accept. */
export function LoadLimits({ proposal, proposed }: Compared): ReactNode {
  const { t, period, quantity } = useWords();
  const { stage } = useCycle();
  const loads = useLoad(
    ['loads compared', proposal.baselineId],
    (api) => everyRow((ask) => readPairs(api, proposal, { ...ask, kinds: 'LOAD' })),
    { fixed: true, enabled: countOf(proposed, ['LOAD']) > 0, part: proposal.id },
  );
  const limited = (loads.data ?? []).flatMap(({ now: line, before }) =>
    proposed.periods.flatMap((label, i) => {
      const limit = line.limits?.[i] ?? before.limits?.[i];
      const isKept =
        line.fromName && proposal.bounds.some((bound) => bound.lineKey === line.key && bound.period === label);
      if (typeof limit !== 'number' || isKept) return [];
      const text = t('{load}, {period}: the limit is {limit}, and this proposal has {size}.', {
        load: `${itemOf(line)}: ${placeOf(line)}`,
        period: period(label),
        limit: quantity(limit),
        size: quantity(at(line.quantities, i)),
      });
      return { isCarried: !!line.fromName, text };
    }),
  );
  if (stage !== 'NEGOTIATION') return null;
  if (loads.error) return <Loaded reading={loads}>{() => null}</Loaded>;
  const note = (isCarried: boolean, title: string, meaning: string): ReactNode => {
    const lines = limited.flatMap((each) => (each.isCarried === isCarried ? each.text : []));
    return (
      lines.length > 0 && (
        <Problems color="orange" title={title} lines={lines}>
          <Text size="sm" mt="xs">
            {meaning}
          </Text>
        </Problems>
      )
    );
  };
  return (
    <>
      {note(
        true,
        t('Your limits hold only in the baseline'),
        t(
          'If you accept, you carry what the proposal has. To keep a limit, type it over the load below, and send that counter.',
        ),
      )}
      {note(
        false,
        t('A carrier has limited your loads in the baseline'),
        t(
          'That can lower your baseline, and with it your final profit. If a limit seems unfounded, say so in a comment on the load before you accept.',
        ),
      )}
    </>
  );
}
