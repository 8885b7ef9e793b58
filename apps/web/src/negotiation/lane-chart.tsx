import { type ReactNode, useState } from 'react';
import { IN_TABLE, usePaged } from '../api/paged';
import { useWords } from '../language/preferences';
import { asOption } from '../lines/lines';
import { Chart, COLOURS } from '../ui/chart';
import { Choice } from '../ui/finder';
import { type Compared, comparedIdOf, comparedNameOf, type Pair, readPairs } from './pairs';

/** One lane at a time; at first the one whose change is worth most. */
export function LaneChart({ proposal, proposed }: Compared): ReactNode {
  const words = useWords();
  const { t, period, quantity } = words;
  const planId = comparedIdOf(proposal);
  const list = usePaged(
    ['lanes compared', proposal.baselineId],
    (api, ask) => readPairs(api, proposal, { ...ask, having: 'PARTNER', largest: 'VALUE' }),
    { size: IN_TABLE / 2, version: planId, fixed: true },
  );
  const [chosen, setChosen] = useState<Pair>();
  // The chart, and the search in it, stay while a search finds nothing.
  const [last, setLast] = useState<Pair>();
  const lane =
    list.nodes.find(({ key }) => key === chosen?.key) ??
    (chosen?.planId === planId ? chosen : undefined) ??
    list.nodes[0] ??
    last;
  if (lane !== last) setLast(lane);
  if (!lane) return null;
  return (
    <Chart
      title={lane.now.route ? t('What changes in a load') : t('What changes on a lane')}
      actions={
        <Choice
          size="xs"
          maw={200}
          label={t('Lane')}
          isBare
          list={list}
          optionOf={({ now }) => asOption(now)}
          chosen={lane}
          onChoose={setChosen}
        />
      }
      about={asOption(lane.now).label}
      categories={proposed.periods.map(period)}
      format={quantity}
      series={[
        { name: t('Baseline'), values: lane.before.quantities, colour: COLOURS.quiet },
        { name: comparedNameOf(proposal, words), values: lane.now.quantities, colour: COLOURS.main },
      ]}
    />
  );
}
