import { usePathname, useRouter, useSearchParams } from 'next/navigation';

export function addressOf(screen: string, parameters: Record<string, string | undefined> = {}): string {
  const query = new URLSearchParams(Object.entries(parameters).filter((pair): pair is [string, string] => !!pair[1]));
  return `/${screen}/${query.size > 0 ? `?${query}` : ''}`;
}

/** A choice that lives in the address, so that back, reload and sharing a link all keep it. */
export function useChoice(name: string): [string | undefined, (value: string | null) => void] {
  const [parameters, path, router] = [useSearchParams(), usePathname(), useRouter()];
  const choose = (value: string | null): void => {
    if (mayLeave())
      router.push(
        addressOf(path.replaceAll('/', ''), { ...Object.fromEntries(parameters), [name]: value ?? undefined }),
        { scroll: false },
      );
  };
  return [parameters.get(name) ?? undefined, choose];
}

export const LEAVING = 'chainplan:leaving';

/** Gives anything with unsaved edits the chance to ask first. */
export function mayLeave(): boolean {
  return window.dispatchEvent(new Event(LEAVING, { cancelable: true }));
}
