import { Alert, Button, NativeSelect } from '@mantine/core';
import { IconCheck } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { toBase64 } from '../api/base64';
import { useAction, useLoad } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import type { Dataset } from '../data/datasets';
import { graphql } from '../generated';
import { useWords } from '../language/preferences';
import { Section } from '../ui/layout';
import { Loaded, Problems, Refused } from '../ui/states';
import { Report, useDays } from './report';
import { typeName } from './type-names';

const PREVIEW = graphql(`
  query PreviewDocument($id: ID!, $document: String!, $datasetId: ID) {
    previewDocument(cycleId: $id, document: $document, datasetId: $datasetId) {
      ...Report
    }
  }
`);
const RECEIVE = graphql(`
  mutation ReceiveDocument($id: ID!, $document: String!, $datasetId: ID) {
    receiveDocument(cycleId: $id, document: $document, datasetId: $datasetId) {
      ...Report
    }
  }
`);

/** The server's limit, so that a larger file is not even read. */
const MOST_MB = 10;

export interface Dropped {
  key: number;
  name: string;
  /** Read once, so that what is applied is what was shown. Without it, `fault` says why. */
  base64?: string;
  fault?: 'size' | 'access';
}

let dropped = 0;

export async function readDropped(file: File): Promise<Dropped> {
  const entry = { key: ++dropped, name: file.name };
  if (file.size > MOST_MB * 2 ** 20) return { ...entry, fault: 'size' };
  return toBase64(file).then(
    (base64) => ({ ...entry, base64 }),
    () => ({ ...entry, fault: 'access' }),
  );
}

/** One file, from its preview to its result. The preview is read again when another document has been applied. */
export function Incoming({
  file,
  datasets,
  onClose,
}: {
  file: Dropped;
  datasets: Dataset[];
  onClose: () => void;
}): ReactNode {
  const { t } = useWords();
  const { id } = useCycle();
  const days = useDays();
  const [datasetId, setDatasetId] = useState(datasets[0]?.id);
  const variables = { id, datasetId, document: file.base64 ?? '' };
  const [sent, setSent] = useState(false);
  const receive = useAction(RECEIVE, { inline: true });
  const preview = useLoad(['document', file.key, datasetId], (api) => api.send(PREVIEW, variables), {
    enabled: !file.fault && !sent,
  });
  const report = receive.data?.receiveDocument ?? preview.data?.previewDocument;
  const apply = (): void => {
    setSent(true);
    receive.mutate(variables, { onError: () => setSent(false) });
  };
  const faults = {
    size: t('The file is larger than {mostMb} MB. Split it.', { mostMb: MOST_MB }),
    access: t('The file cannot be opened.'),
  };
  const parties = report && [report.seller, report.buyer].filter(Boolean).join(' → ');
  const actions = (
    <>
      {report?.type === 'FORECAST' && datasets.length > 1 && (
        <NativeSelect
          aria-label={t('The data that it goes into')}
          data={datasets.map(({ id, name }) => ({ value: id, label: name }))}
          value={datasetId}
          disabled={sent}
          onChange={({ target }) => setDatasetId(target.value)}
        />
      )}
      <Button variant="default" disabled={receive.isPending} onClick={onClose}>
        {report?.outcome === 'READY' ? t('Discard') : t('Close')}
      </Button>
      {report?.outcome === 'READY' && (
        <Button loading={receive.isPending} disabled={preview.isFetching} onClick={apply}>
          {t('Apply')}
        </Button>
      )}
    </>
  );
  return (
    <Section
      title={report ? `${typeName(report.type, t)} ${report.number}` : file.name}
      about={report && `${parties} · ${days(report.issued)} · ${file.name}`}
      actions={actions}
    >
      {report?.outcome === 'APPLIED' && <Alert color="teal" icon={<IconCheck />} title={t('Applied')} />}
      {report?.outcome === 'DUPLICATE' && (
        <Alert icon={<IconCheck />} title={t('This is recorded already, so nothing changes')} />
      )}
      {report?.outcome === 'READY' && <Refused error={receive.error} />}
      {file.fault ? (
        <Problems lines={[faults[file.fault]]} />
      ) : report ? (
        <Report report={report} />
      ) : preview.error ? (
        <Refused error={preview.error} />
      ) : (
        <Loaded reading={preview}>{() => null}</Loaded>
      )}
    </Section>
  );
}
