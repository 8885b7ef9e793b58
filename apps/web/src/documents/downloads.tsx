import { hasSome } from '@chainplan/lists';
import { ActionIcon, Button } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { IconDownload } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { toBase64 } from '../api/base64';
import type { Api } from '../api/client';
import { useAction, useTask } from '../api/hooks';
import { useCycle } from '../cycle/cycle';
import { saveFile, type SentFile } from '../files/transfer';
import { graphql } from '../generated';
import type { DocumentType } from '../generated/graphql';
import { useWords } from '../language/preferences';

const OF_ORDERS = graphql(`
  query OrderDocuments($id: ID!, $orderIds: [ID!], $types: [DocumentType!]) {
    files: orderDocuments(cycleId: $id, orderIds: $orderIds, types: $types) {
      name
      mediaType
      base64
    }
  }
`);
const FORECASTS = graphql(`
  query ForecastDocuments($id: ID!) {
    files: forecastDocuments(cycleId: $id) {
      name
      mediaType
      base64
    }
  }
`);
/** A download changes nothing on the screen. */
const READ_ONLY = { afterwards: () => undefined };

/** Several files come as one archive, because browsers block a run of downloads. */
function useSave(archive: string): (answer: { files: SentFile[] }) => Promise<void> {
  const { t } = useWords();
  return async ({ files }) => {
    if (!hasSome(files))
      return void notifications.show({
        message: t('There are no such documents yet.'),
        closeButtonProps: { 'aria-label': t('Close') },
      });
    if (files.length === 1) return saveFile(files[0]);
    const { zipSync, strToU8 } = await import('fflate');
    const zip = zipSync(Object.fromEntries(files.map(({ name, base64 }) => [name, strToU8(atob(base64), true)])));
    const base64 = await toBase64(new Blob([zip as Uint8Array<ArrayBuffer>]));
    saveFile({ name: `${archive}.zip`, mediaType: 'application/zip', base64 });
  };
}

function DownloadButton({ label, ...props }: { label: string; loading: boolean; onClick: () => void }): ReactNode {
  return (
    <Button variant="default" leftSection={<IconDownload size={16} />} {...props}>
      {label}
    </Button>
  );
}

/** Without ids, of all orders with partners; without a type, all their documents. */
export function OrdersDownload({
  label,
  orderIds,
  type,
}: {
  label: string;
  orderIds?: (api: Api) => Promise<string[]>;
  type?: DocumentType;
}): ReactNode {
  const { t } = useWords();
  const { id } = useCycle();
  const load = useTask(
    async (api) => api.send(OF_ORDERS, { id, orderIds: await orderIds?.(api), types: type && [type] }),
    READ_ONLY,
  );
  const onSuccess = useSave(type ? label : t('Orders'));
  const onClick = (): void => load.mutate(undefined, { onSuccess });
  return <DownloadButton label={label} loading={load.isPending} onClick={onClick} />;
}

export function OrderDownload({ id: orderId, number }: { id: string; number: string }): ReactNode {
  const { t } = useWords();
  const { id } = useCycle();
  const [load, onSuccess] = [useAction(OF_ORDERS, READ_ONLY), useSave(number.replaceAll('/', '-'))];
  const label = t('Download the UBL documents of {number}', { number });
  return (
    <ActionIcon
      variant="subtle"
      size={24}
      ml={4}
      style={{ verticalAlign: 'middle' }}
      title={label}
      aria-label={label}
      loading={load.isPending}
      onClick={() => load.mutate({ id, orderIds: [orderId] }, { onSuccess })}
    >
      <IconDownload size={14} />
    </ActionIcon>
  );
}

export function ForecastDownload(): ReactNode {
  const { t } = useWords();
  const label = t('Forecasts');
  const { id } = useCycle();
  const [load, onSuccess] = [useAction(FORECASTS, READ_ONLY), useSave(label)];
  return <DownloadButton label={label} loading={load.isPending} onClick={() => load.mutate({ id }, { onSuccess })} />;
}
