import type { Language } from '@chainplan/tables';
import type { Request, Response } from 'express';
import type { Actor } from '../accounts/actor.js';
import { type Caller, identifyCaller, type Person } from '../accounts/caller.js';
import type { App } from '../server/app.js';

/** One request, or one open subscription. */
export class Context {
  readonly language: Language;
  caller: Caller = {};

  constructor(
    readonly app: App,
    readonly request: Request,
    readonly response: Response,
  ) {
    this.language = request.acceptsLanguages('en', 'es') === 'es' ? 'es' : 'en';
  }

  async identify(): Promise<void> {
    this.caller = await identifyCaller(this.app, this.request.headers);
  }

  /** The guard has made sure of it, for a field that requires a role. */
  get actor(): Actor {
    return this.caller.actor!;
  }

  /** The guard has made sure of it, for a field that requires a person. */
  get person(): Person {
    return this.caller.person!;
  }
}
