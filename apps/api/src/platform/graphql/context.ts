import type { Language } from '@chainplan/tables';
import type { Request, Response } from 'express';
import type { Actor } from '../app/actor.js';
import type { App } from '../app/app.js';
import { type Caller, identifyCaller, type Person } from '../app/caller.js';
import type { Topic, Watch } from '../database/events.js';

/** One request, or one open subscription. */
export class Context {
  caller: Caller = {};
  private changes?: Watch;

  constructor(
    readonly app: App,
    readonly language: Language,
    readonly requestId: string,
    /** None for an operation that has gone to a thread. */
    private readonly http?: { request: Request; response: Response },
  ) {}

  get request(): Request {
    return this.requireHttp().request;
  }

  get response(): Response {
    return this.requireHttp().response;
  }

  async identify(): Promise<void> {
    this.caller = await identifyCaller(this.app, this.request.headers);
  }

  /** A subscription's events. A change to the caller's access or the company's demands is one too, so it is checked at once. */
  watch(...topics: Topic[]): Watch {
    this.changes = this.app.events.watch(...topics, `access:${this.actor.id}`, `access:${this.actor.company.id}`);
    if (this.response.closed) this.stopWatching();
    else this.response.once('close', () => this.stopWatching());
    return this.changes;
  }

  stopWatching(): void {
    void this.changes?.return();
  }

  /** The guard has made sure of it, for a field that requires a role. */
  get actor(): Actor {
    if (!this.caller.actor) throw new Error('A field that requires no role asked for the actor.');
    return this.caller.actor;
  }

  /** The guard has made sure of it, for a field that requires a person. */
  get person(): Person {
    if (!this.caller.person) throw new Error('A field that requires no person asked for one.');
    return this.caller.person;
  }

  private requireHttp(): { request: Request; response: Response } {
    if (!this.http) throw new Error('A field that needs its request has gone to a thread.');
    return this.http;
  }
}
