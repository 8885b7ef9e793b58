import { obtain } from '@chainplan/lists';
import { useState } from 'react';
import { useApi } from '../api/hooks';
import { graphql } from '../generated';
import type { Row } from '../tables/definitions';

const CREATE = graphql(`
  mutation CreateStudy($case: JSONObject!, $requestId: String) {
    createStudy(case: $case, requestId: $requestId) {
      id
    }
  }
`);

/** Gives the new study's id. One screen makes one study of a case, however often it is pressed or a reply is lost. */
export function useCreateStudy(): (document: Row) => Promise<string> {
  const api = useApi();
  const [names] = useState(() => new Map<string, string>());
  return async (document) => {
    const requestId = obtain(names, JSON.stringify(document), () =>
      crypto.getRandomValues(new Uint32Array(4)).join('-'),
    );
    return (await api.send(CREATE, { case: document, requestId })).createStudy.id;
  };
}
