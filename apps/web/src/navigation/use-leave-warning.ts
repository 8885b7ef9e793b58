import { useEffect, useEffectEvent } from 'react';
import { useWords } from '../language/preferences';
import { LEAVING } from './address';

/** While there are unsaved edits, asks before a link, the back button, a reload or closing the tab drops them. */
export function useLeaveWarning(unsaved: boolean, discard: () => void): void {
  const leave = useEffectEvent(discard);
  const { t } = useWords();
  useEffect(() => {
    if (!unsaved) return undefined;
    const stop = new AbortController();
    const options = { capture: true, signal: stop.signal };
    const ask = (event: Event): void => {
      if (window.confirm(t('You have unsaved changes. Leave them behind?'))) return (stop.abort(), leave());
      event.preventDefault();
      event.stopImmediatePropagation();
    };
    window.addEventListener('beforeunload', (event) => event.preventDefault(), options);
    window.addEventListener(LEAVING, ask, options);
    window.addEventListener('click', (event) => (event.target as Element).closest('a[href]') && ask(event), options);
    // Only the Navigation API can hold back the back button, and not every browser has it.
    (window as { navigation?: EventTarget }).navigation?.addEventListener(
      'navigate',
      (event) => 'navigationType' in event && event.navigationType === 'traverse' && event.cancelable && ask(event),
      options,
    );
    return () => stop.abort();
  }, [unsaved, t]);
}
