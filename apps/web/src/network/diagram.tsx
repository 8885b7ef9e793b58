import type { ReactNode } from 'react';
import { useWords } from '../language/preferences';
import { BOX, type Flow, layOut, WIDTH, withFewParties } from './layout';

const LONGEST_NAME = 21;
const LONGEST_KIND = 30;

const shortened = (words: string, most: number): string =>
  words.length > most ? `${words.slice(0, most - 1)}…` : words;

export function Diagram({
  label,
  flows,
  format,
}: {
  label: string;
  flows: Flow[];
  format: (value: number) => string;
}): ReactNode {
  const { t, quantity } = useWords();
  const { height, boxes, paths } = layOut(
    withFewParties(flows, (count) => ({
      name: t('{count} others', { count: quantity(count) }),
      kind: t('Taken together'),
    })),
  );
  return (
    <div className="scrolls" tabIndex={0} role="region" aria-label={label}>
      <svg viewBox={`0 0 ${WIDTH} ${height}`} role="img" aria-label={label} className="network">
        {paths.map(({ path, width, from, to, value }) => (
          <path key={path} d={path} strokeWidth={width} data-idle={value === 0}>
            <title>{`${from.name} → ${to.name}: ${format(value)}`}</title>
          </path>
        ))}
        {boxes.map((box) => (
          <g key={`${box.x} ${box.y}`} transform={`translate(${box.x} ${box.y - BOX.height / 2})`} data-own={box.isOwn}>
            <title>{`${box.name}\n${box.kind}`}</title>
            <rect {...BOX} rx={8} />
            <text x={12} y={20} fontWeight={650}>
              {shortened(box.name, LONGEST_NAME)}
            </text>
            <text x={12} y={36} fontSize={10.5}>
              {shortened(box.kind, LONGEST_KIND)}
            </text>
          </g>
        ))}
      </svg>
    </div>
  );
}
