import { notifications } from '@mantine/notifications';
import {
  replaceEqualDeep,
  useMutation,
  type UseMutationResult,
  useQuery,
  useQueryClient,
  type UseQueryResult,
} from '@tanstack/react-query';
import { useCallback, useMemo, useRef } from 'react';
import { usePreferences } from '../language/preferences';
import { Api, type ApiError, newRequestName, type Operation } from './client';

export type Reading<Result> = UseQueryResult<Result, ApiError>;
export type Action<Result, Variables> = UseMutationResult<Result, ApiError, Variables>;

export function useApi(): Api {
  const { words, companyId } = usePreferences();
  const cache = useQueryClient();
  return useMemo(() => new Api(words, companyId, cache), [words, companyId, cache]);
}

/**
 * Reads what takes several requests. What is `fixed`, such as a plan, is not read again. While another `part` of the
 * same thing loads, such as its next page, the last one stays.
 */
export function useLoad<Result>(
  key: unknown[],
  load: (api: Api, previous?: Result) => Promise<Result>,
  { fixed = false, enabled = true, part }: { fixed?: boolean; enabled?: boolean; part?: unknown } = {},
): Reading<Result> {
  const api = useApi();
  const subject = JSON.stringify([key, api.headers['chainplan-company']]);
  return useQuery<Result, ApiError>({
    queryKey: [subject, api.headers['accept-language'], part],
    queryFn: ({ client, queryKey }) => load(api, client.getQueryData(queryKey)),
    staleTime: fixed ? 'static' : 0,
    enabled,
    // A change of language keeps the screen, and any edits on it, while the new texts load.
    placeholderData: (previous, query) => (query?.queryKey[0] === subject ? (previous as never) : undefined),
  });
}

export function useRead<Result, Variables>(
  operation: Operation<Result, Variables>,
  variables: Variables,
  options?: { fixed?: boolean; enabled?: boolean },
): Reading<Result> {
  return useLoad([operation.toString(), variables], (api) => api.send(operation, variables), options);
}

/** Reads everything on the screen again. */
export function useRefresh(): () => Promise<void> {
  const client = useQueryClient();
  return async () => {
    // A first read that is under way is not started again, and its answer may be older than what has just changed.
    const first = client
      .getQueryCache()
      .findAll({ fetchStatus: 'fetching', predicate: ({ state }) => state.data === undefined });
    await client.invalidateQueries();
    await client.invalidateQueries({ predicate: (query) => first.includes(query) });
  };
}

interface ActionOptions {
  /** The caller shows a refusal; otherwise it pops up. */
  inline?: boolean;
  /** Follows a success, in place of reading the screen again. */
  afterwards?: () => void;
}

/** A step. It ends once the screen shows its effect. */
export function useAction<Result, Variables>(
  operation: Operation<Result, Variables>,
  options?: ActionOptions,
): Action<Result, Variables> {
  return useTask((api, variables: Variables) => api.send(operation, variables), options);
}

/** A step that would count twice if it were sent twice. Until the server has answered, every try has the same name. */
export function useNamedAction<Result, Variables extends { requestId?: string | null }>(
  operation: Operation<Result, Variables>,
): Action<Result, Variables> {
  const name = useRef<string>(undefined);
  const send = async (api: Api, variables: Variables): Promise<Result> => {
    const requestId = (name.current ??= newRequestName());
    try {
      const result = await api.send(operation, { ...variables, requestId });
      name.current = undefined;
      return result;
    } catch (error) {
      if (!['OFFLINE', 'INTERNAL'].includes((error as ApiError).code)) name.current = undefined;
      throw error;
    }
  };
  return useTask(send, { inline: true });
}

/** A step that takes several requests. Asked for again while it is under way, as by a double click, it runs once. */
export function useTask<Result, Variables>(
  run: (api: Api, variables: Variables) => Promise<Result>,
  { inline, afterwards }: ActionOptions = {},
): Action<Result, Variables> {
  const [api, refresh] = [useApi(), useRefresh()];
  const { t } = usePreferences().words;
  const underWay = useRef<{ variables: unknown; done: Promise<Result> }>(undefined);
  const task = useMutation<Result, ApiError, Variables>({
    mutationFn: (variables) => run(api, variables),
    onSuccess: afterwards ?? refresh,
    onSettled: (_, error) => (error?.code === 'STALE' || error?.code === 'NOT_NOW' ? refresh() : undefined),
    onError: ({ message }) =>
      void (
        inline ||
        notifications.show({
          color: 'red',
          message,
          autoClose: 12_000,
          closeButtonProps: { 'aria-label': t('Close') },
        })
      ),
  });
  const start = task.mutateAsync;
  // Both stay the same from render to render, so that an effect that depends on one does not repeat its step.
  const mutateAsync = useCallback<typeof start>(
    (...given) => {
      const [variables] = given;
      const last = underWay.current;
      if (last && replaceEqualDeep(last.variables, variables) === last.variables) return last.done;
      const done = start(...given).finally(() => {
        if (underWay.current?.done === done) underWay.current = undefined;
      });
      underWay.current = { variables, done };
      return done;
    },
    [start],
  );
  const mutate = useCallback<typeof task.mutate>(
    (...given) => void mutateAsync(...given).catch(() => undefined),
    [mutateAsync],
  );
  return { ...task, mutateAsync, mutate };
}
