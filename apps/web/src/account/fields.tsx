import { TextInput, type TextInputProps } from '@mantine/core';
import type { ReactNode } from 'react';
import { useWords } from '../language/preferences';

export function Password(props: TextInputProps): ReactNode {
  const { t } = useWords();
  return (
    <TextInput
      name="password"
      type="password"
      label={t('Password')}
      autoComplete="current-password"
      required
      {...props}
    />
  );
}

export function NewPassword(props: TextInputProps): ReactNode {
  const { t } = useWords();
  return <Password description={t('At least 10 characters.')} autoComplete="new-password" {...props} />;
}

export function SecondFactorCode(props: TextInputProps): ReactNode {
  const { t } = useWords();
  return (
    <TextInput
      name="code"
      label={t('Code')}
      description={t('The six digits in your authenticator app, or a recovery code.')}
      autoComplete="one-time-code"
      spellCheck={false}
      required
      {...props}
    />
  );
}
