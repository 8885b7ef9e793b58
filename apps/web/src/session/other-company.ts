import { useQueryClient } from '@tanstack/react-query';
import { useEffect, useEffectEvent } from 'react';
import { Api } from '../api/client';
import { usePreferences } from '../language/preferences';
import { useSession } from './session';

/** Where a link finds nothing, tries the person's other companies, and changes to the first for which `find` succeeds. */
export function useCompanyThatFinds(isMissing: boolean, find: (api: Api) => Promise<unknown>): void {
  const { words, setCompanyId } = usePreferences();
  const { me, company } = useSession();
  const cache = useQueryClient();
  const search = useEffectEvent(() => {
    const others = (me?.memberships ?? []).map((each) => each.company.id).filter((id) => id !== company?.id);
    Promise.any(others.map((id) => find(new Api(words, id, cache)).then(() => id))).then(setCompanyId, () => undefined);
  });
  useEffect(() => void (isMissing && search()), [isMissing]);
}
