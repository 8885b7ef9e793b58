import { Button, type ButtonProps, Group, Modal, Stack, Text, TextInput, type TextInputProps } from '@mantine/core';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { ApiError } from '../api/client';
import { useWords } from '../language/preferences';
import { readNumber, readPercent, writeNumber } from '../language/read-number';
import { Refused } from './states';

/** What a form's fields hold, by name. */
export interface Entries {
  text: (name: string) => string;
  number: (name: string) => number;
  /** Of a `PercentField`. */
  fraction: (name: string) => number;
  all: (name: string) => string[];
}

interface FormProps {
  submit: string;
  state: { isPending: boolean; error: ApiError | null };
  onSubmit: (entries: Entries) => void;
  onEdit?: () => void;
  disabled?: boolean;
  children: ReactNode;
}

export function Form({ submit, state, onSubmit, onEdit, disabled, children }: FormProps): ReactNode {
  const { language } = useWords();
  const [labels, setLabels] = useState(new Map<unknown, string>());
  const send = (form: HTMLFormElement): void => {
    setLabels(labelsOf(form));
    const data = new FormData(form);
    const text = (name: string): string => String(data.get(name) ?? '');
    onSubmit({
      text,
      number: (name) => readNumber(text(name), language) ?? 0,
      fraction: (name) => readPercent(text(name), language) ?? 0,
      all: (name) => data.getAll(name).map(String),
    });
  };
  return (
    <form onChange={onEdit} onSubmit={(event) => (event.preventDefault(), send(event.currentTarget))}>
      <Stack gap="sm" renderRoot={(props) => <fieldset {...props} disabled={disabled} />}>
        {children}
        <Refused error={state.error} placeOf={(path) => labels.get(path.findLast((name) => labels.has(name)))} />
        {!disabled && (
          <Group>
            <Button type="submit" loading={state.isPending}>
              {submit}
            </Button>
          </Group>
        )}
      </Stack>
    </form>
  );
}

/** The label of each field, by its name. A field that has the name of its argument is so named in a refusal. */
function labelsOf(form: HTMLFormElement): Map<unknown, string> {
  const fields = [...form.querySelectorAll<HTMLInputElement>('[name]:not([type=checkbox], [type=radio])')];
  return new Map(
    fields.map((field) => [field.name, field.ariaLabel ?? field.labels?.[0]?.textContent.replace(/\s*\*$/, '') ?? '']),
  );
}

/** Keeps its form from being sent while there is a complaint about its text, whether that was typed or put there. */
function CheckedField({
  complaintOf,
  ...props
}: TextInputProps & { complaintOf: (text: string) => string }): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const check = (): void => input.current?.setCustomValidity(input.current.value && complaintOf(input.current.value));
  useEffect(check);
  return <TextInput ref={input} inputMode="decimal" onInput={check} {...props} />;
}

/** Reads numbers as grids do. */
export function NumberField({
  initial,
  whole,
  ...props
}: TextInputProps & { initial?: number; whole?: boolean }): ReactNode {
  const { t, language } = useWords();
  const complaintOf = (text: string): string => {
    const value = readNumber(text, language);
    const sound = value !== undefined && (!whole || (Number.isInteger(value) && value < 1e6));
    return sound ? '' : whole ? t('Give a whole number.') : t('Give a number.');
  };
  return (
    <CheckedField
      defaultValue={initial === undefined ? '' : writeNumber(+initial.toPrecision(12), language)}
      complaintOf={complaintOf}
      {...props}
    />
  );
}

/** Shows and takes per cent, with or without the sign. `initial` and the form's `fraction` are from 0 to 1. */
export function PercentField({
  initial,
  most = 1,
  ...props
}: TextInputProps & { initial?: number; most?: number }): ReactNode {
  const { t, language, percent } = useWords();
  const complaintOf = (text: string): string => {
    const value = readPercent(text, language);
    const sound = value !== undefined && value >= 0 && value <= most;
    return sound ? '' : t('Give a percentage from {least} to {most}.', { least: percent(0), most: percent(most) });
  };
  return (
    <CheckedField
      rightSection="%"
      defaultValue={initial === undefined ? '' : writeNumber(+(100 * initial).toPrecision(12), language)}
      complaintOf={complaintOf}
      {...props}
    />
  );
}

export function Dialog({
  title,
  onClose,
  wide,
  children,
}: {
  title: string;
  onClose: () => void;
  /** For longer work, which a stray click beside it must not end. */
  wide?: boolean;
  children: ReactNode;
}): ReactNode {
  const { t } = useWords();
  // The dialog is removed while it is open, so Mantine never gets to hand the focus back.
  const [opener] = useState(() => document.activeElement);
  useEffect(() => () => void (opener instanceof HTMLElement && opener.focus({ preventScroll: true })), [opener]);
  return (
    <Modal
      opened
      onClose={onClose}
      title={
        <Text span fw={650}>
          {title}
        </Text>
      }
      closeButtonProps={{ 'aria-label': t('Close') }}
      centered={!wide}
      size={wide ? 980 : undefined}
      closeOnClickOutside={!wide}
    >
      {children}
    </Modal>
  );
}

/** For a step that cannot be taken back. */
export function ConfirmButton({
  label,
  question,
  onConfirm,
  ...props
}: ButtonProps & { label: string; question: ReactNode; onConfirm: () => void }): ReactNode {
  const { t } = useWords();
  const [asking, setAsking] = useState(false);
  return (
    <>
      <Button {...props} onClick={() => setAsking(true)}>
        {label}
      </Button>
      {asking && (
        <Dialog title={label} onClose={() => setAsking(false)}>
          <Text size="sm">{question}</Text>
          <Group justify="flex-end" mt="md">
            <Button variant="default" onClick={() => setAsking(false)}>
              {t('Not now')}
            </Button>
            <Button onClick={() => (setAsking(false), onConfirm())}>{t('Yes, go on')}</Button>
          </Group>
        </Dialog>
      )}
    </>
  );
}
