import { Button, Code, Group, SimpleGrid, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { encode } from 'uqr';
import type { Api } from '../api/client';
import { useAction, useTask } from '../api/hooks';
import { saveFile } from '../files/transfer';
import { graphql } from '../generated';
import type { AccountQuery } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { Copy } from '../ui/copy';
import { Dialog, Form } from '../ui/form';
import { Section } from '../ui/layout';
import { Problems } from '../ui/states';
import { Password, SecondFactorCode } from './fields';

const START = graphql(`
  mutation StartSecondFactor($password: String) {
    startSecondFactor(password: $password) {
      key
      uri
    }
  }
`);
const TURN_ON = graphql(`
  mutation TurnOnSecondFactor($code: String!) {
    turnOnSecondFactor(code: $code)
  }
`);
const RENEW = graphql(`
  mutation RenewRecoveryCodes($password: String, $code: String!) {
    renewRecoveryCodes(password: $password, code: $code)
  }
`);
const TURN_OFF = graphql(`
  mutation TurnOffSecondFactor($password: String, $code: String!) {
    turnOffSecondFactor(password: $password, code: $code)
  }
`);
const FEW_CODES = 3;

export function SecondFactor({ account }: Pick<AccountQuery, 'account'>): ReactNode {
  const { t } = useWords();
  const { hasPassword, secondFactorSince, recoveryCodesLeft: left } = account;
  const [asked, setAsked] = useState<'renew' | 'off'>();
  const [codes, setCodes] = useState<string[]>();
  const title = t('Second factor');
  if (codes)
    return (
      <Section title={title} about={t('It is on. Signing in needs a code from your authenticator app.')}>
        <RecoveryCodes codes={codes} onSaved={() => setCodes(undefined)} />
      </Section>
    );
  if (!secondFactorSince)
    return (
      <Section
        title={title}
        about={t('With it, signing in also needs a code from an authenticator app on your phone.')}
      >
        <SetUp hasPassword={hasPassword} onCodes={setCodes} />
      </Section>
    );
  const [renew, off, close] = [t('Renew the recovery codes'), t('Turn it off'), (): void => setAsked(undefined)];
  return (
    <Section title={title} about={t('It is on. Signing in needs a code from your authenticator app.')}>
      <Text size="sm">{t('Recovery codes left: {left}', { left })}</Text>
      {left <= FEW_CODES && <Problems color="orange" lines={[t('Renew them before they run out.')]} />}
      <Group gap="xs">
        <Button variant="default" onClick={() => setAsked('renew')}>
          {renew}
        </Button>
        <Button variant="default" onClick={() => setAsked('off')}>
          {off}
        </Button>
      </Group>
      {asked === 'renew' && (
        <WithProof
          title={renew}
          note={t('The old ones stop working.')}
          hasPassword={hasPassword}
          send={async (api, proof) => setCodes((await api.send(RENEW, proof)).renewRecoveryCodes)}
          onClose={close}
        />
      )}
      {asked === 'off' && (
        <WithProof
          title={off}
          note={t('A company that requires one is closed to you until you set one up again, as on a new phone.')}
          hasPassword={hasPassword}
          send={(api, proof) => api.send(TURN_OFF, proof)}
          onClose={close}
        />
      )}
    </Section>
  );
}

function SetUp({ hasPassword, onCodes }: { hasPassword: boolean; onCodes: (codes: string[]) => void }): ReactNode {
  const { t } = useWords();
  const start = useAction(START, { inline: true });
  const turnOn = useTask(async (api, code: string) => onCodes((await api.send(TURN_ON, { code })).turnOnSecondFactor), {
    inline: true,
  });
  if (!start.data)
    return (
      <Form
        submit={t('Set up a second factor')}
        state={start}
        onSubmit={({ text }) => start.mutate({ password: text('password') })}
      >
        {hasPassword && <Password />}
      </Form>
    );
  const { key, uri } = start.data.startSecondFactor;
  return (
    <>
      <Text size="sm">{t('Scan this with your authenticator app, or type the key into it.')}</Text>
      <Group>
        <QrCode text={uri} />
        <Group gap="xs" flex="1 1 180px">
          <Code fz="sm">{key.replace(/(.{4})(?=.)/g, '$1 ')}</Code>
          <Copy value={key} />
        </Group>
      </Group>
      <Form submit={t('Turn it on')} state={turnOn} onSubmit={({ text }) => turnOn.mutate(text('code'))}>
        <SecondFactorCode
          description={t('The six digits that the app now shows. Your other sessions then end.')}
          inputMode="numeric"
        />
      </Form>
    </>
  );
}

/** Black on white in the dark too, or some apps do not read it. */
function QrCode({ text }: { text: string }): ReactNode {
  const { t } = useWords();
  const { size, data } = encode(text, { ecc: 'M', border: 4 });
  const squares = data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : '')));
  return (
    <svg role="img" aria-label={t('QR code')} viewBox={`0 0 ${size} ${size}`} width={220} shapeRendering="crispEdges">
      <rect width={size} height={size} fill="white" />
      <path d={squares.join('')} fill="black" />
    </svg>
  );
}

function RecoveryCodes({ codes, onSaved }: { codes: string[]; onSaved: () => void }): ReactNode {
  const { t } = useWords();
  const text = `${codes.join('\n')}\n`;
  const file = { name: 'chainplan-recovery-codes.txt', mediaType: 'text/plain', base64: btoa(text) };
  return (
    <>
      <Text size="sm" fw={550} role="status">
        {t(
          'Keep these recovery codes away from your phone. Each lets you in once without it. They are shown only now.',
        )}
      </Text>
      <SimpleGrid cols={{ base: 1, xs: 2 }} spacing={6}>
        {codes.map((code) => (
          <Code key={code} fz="sm" ta="center">
            {code}
          </Code>
        ))}
      </SimpleGrid>
      <Group gap="xs">
        <Copy value={text} />
        <Button size="compact-sm" variant="default" onClick={() => saveFile(file)}>
          {t('Download')}
        </Button>
        <Button size="compact-sm" onClick={onSaved}>
          {t('I have saved them')}
        </Button>
      </Group>
    </>
  );
}

interface ProofProps {
  title: string;
  note: string;
  hasPassword: boolean;
  send: (api: Api, proof: { password: string; code: string }) => Promise<unknown>;
  onClose: () => void;
}

function WithProof({ title, note, hasPassword, send, onClose }: ProofProps): ReactNode {
  const { t } = useWords();
  // What it sends takes the dialog off the screen, and with it any callback for its success.
  const step = useTask((...given: Parameters<typeof send>) => send(...given).then(onClose), { inline: true });
  return (
    <Dialog title={title} onClose={onClose}>
      <Form
        submit={t('Yes, go on')}
        state={step}
        onSubmit={({ text }) => step.mutate({ password: text('password'), code: text('code') })}
      >
        <Text size="sm">{note}</Text>
        {hasPassword && <Password data-autofocus />}
        <SecondFactorCode data-autofocus />
      </Form>
    </Dialog>
  );
}
