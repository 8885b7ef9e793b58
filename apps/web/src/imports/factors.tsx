import { Group, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useWords } from '../language/preferences';
import type { Change, Layout } from './drafts';

/** A number above 0, which may be written as a fraction such as 1/12. Either mark is a decimal one. */
function factorIn(typed: string): number | undefined {
  const [above = NaN, below = 1, more] = typed.split('/').map((part) => Number(part.replace(',', '.')));
  // 1,000 and 1.000 are a thousand to some and one to others.
  const isClear = more === undefined && !/(^|\/)\s*[1-9]\d{0,2}[.,]\d{3}\s*($|\/)/.test(typed);
  return isClear && above / below > 0 && Number.isFinite(above / below) ? above / below : undefined;
}

export function Factor({
  label,
  factor,
  isNeeded,
  onChange,
}: {
  label: string;
  factor?: number | null;
  isNeeded?: boolean;
  onChange: (factor: number | null) => void;
}): ReactNode {
  const { t, quantity } = useWords();
  const [isWrong, setWrong] = useState(false);
  const shown = factor ? quantity(factor, 9) : '';
  const take = (typed: string): void => {
    const next = typed === shown ? factor : typed ? factorIn(typed) : null;
    setWrong(next === undefined && typed !== shown);
    if (next !== undefined && next !== factor) onChange(next);
  };
  return (
    <TextInput
      key={shown}
      size="xs"
      w={72}
      aria-label={label}
      defaultValue={shown}
      error={isWrong ? t('Write it as 1000, 0.5 or 1/12.') : isNeeded}
      onBlur={({ target }) => take(target.value.trim())}
      onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.blur()}
    />
  );
}

/** How many of an item's own units each unit in the file is. */
export function Units({ layout, change }: { layout: Layout; change: Change }): ReactNode {
  const { t } = useWords();
  return (
    <>
      {layout.conversions.map(({ unit, into, item, factor }) => {
        const one = item ? t('1 {unit} of {item} is', { unit, item }) : t('1 {unit} is', { unit });
        return (
          <Group key={[unit, into, item].join()} gap="xs">
            <Text size="sm">{one}</Text>
            <Factor
              label={one}
              factor={factor}
              isNeeded={!factor}
              onChange={(next) => next && change({ units: [{ unit, item, factor: next }] })}
            />
            <Text size="sm">{into || t("item's units")}</Text>
          </Group>
        );
      })}
    </>
  );
}
