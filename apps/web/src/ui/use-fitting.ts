import { useWindowEvent } from '@mantine/hooks';
import { type RefObject, useLayoutEffect, useRef } from 'react';

const NARROW = 640;

/**
 * For the box around a table. Columns that do not fit are set tighter, and on a narrow screen each row becomes a card,
 * so that no amount is cut. Only the browser knows what fits, so this tries it before each paint.
 */
export function useFitting(): RefObject<HTMLDivElement | null> {
  const frame = useRef<HTMLDivElement>(null);
  const measure = (): void => void (frame.current && fit(frame.current));
  useLayoutEffect(measure);
  useWindowEvent('resize', measure);
  return frame;
}

function fit(box: HTMLElement): void {
  const overflows = (): boolean => box.scrollWidth > box.clientWidth;
  const { scrollLeft } = box;
  box.removeAttribute('data-stacked');
  box.removeAttribute('data-tight');
  box.toggleAttribute('data-tight', overflows());
  box.scrollLeft = scrollLeft;
  if (window.innerWidth >= NARROW || !overflows()) return;
  const titles = [...box.querySelectorAll<HTMLElement>('thead tr > *')].map(({ innerText }) => innerText.trim());
  for (const cell of box.querySelectorAll<HTMLTableCellElement>('tbody td'))
    cell.dataset.title = titles[cell.cellIndex];
  box.removeAttribute('data-tight');
  box.setAttribute('data-stacked', '');
}
