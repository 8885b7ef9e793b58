import type { Terms } from '@chainplan/cycle';
import { msg, quote, type Text } from '@chainplan/tables';
import type { DocumentLine, UblDocument } from '@chainplan/ubl';
import type { Change } from '../../core/cycles/change.js';
import { calendarOf } from '../../core/cycles/horizon.js';
import type { Actor } from '../../platform/app/actor.js';
import { badInput, type InputProblem, manyBadInputs, type Refusal } from '../../platform/refusals/refusal.js';
import type { DocumentEffect } from './types.js';

/** Of problems, and of warnings. One mistake in an ERP's set-up can spoil every line. */
const MOST_REMARKS = 200;

export function badDocument(message: Text): Refusal {
  return badInput({ path: ['document'], message });
}

function about({ id }: DocumentLine, cause: Text): Text {
  return msg('Line {id}: {cause}', { id: quote(id), cause });
}

/** A document on its way in, with what it does and what is wrong with it. */
export class Receiving {
  readonly effects: DocumentEffect[] = [];
  readonly warnings: Text[] = [];
  private readonly problems: InputProblem[] = [];

  constructor(
    readonly actor: Actor,
    readonly change: Change,
    readonly document: UblDocument,
    /** Those that the company sees. */
    readonly terms: Terms,
    readonly datasetId?: string | null,
  ) {}

  periodOf(day: string): string {
    return calendarOf(this.change.cycle).periodOf(day);
  }

  /** Without a line, it is about the whole. It returns nothing, so that a search that fails can end with it. */
  fault(line: DocumentLine | undefined, cause: Text): undefined {
    if (this.problems.length >= MOST_REMARKS) return;
    const path = line ? ['document', 'lines', this.document.lines.indexOf(line)] : ['document'];
    this.problems.push({ path, message: line ? about(line, cause) : cause });
  }

  warn(line: DocumentLine | undefined, remark: Text): void {
    if (this.warnings.length < MOST_REMARKS) this.warnings.push(line ? about(line, remark) : remark);
  }

  /** Throws if anything is wrong. */
  done(): void {
    if (this.problems.length > 0) throw manyBadInputs(this.problems);
  }
}

/** Ends the transaction without a change. */
export class AlreadyReceived extends Error {}

export function numberTaken(number: string): Refusal {
  return badDocument(
    msg('The number {number} is already recorded, with other content. Give a changed document a new number.', {
      number: quote(number),
    }),
  );
}

/** What a type of document does, once it is known whose it is. */
export interface Intake {
  /** The code of the member or customer whose numbering it carries. */
  issuer: string;
  /** The other party's name. */
  party: string | null;
  apply: () => Promise<void>;
}
