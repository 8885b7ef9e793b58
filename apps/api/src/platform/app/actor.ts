import type { Role } from '../../generated/enums.js';
import { type Reader, readerFor } from '../database/reader.js';
import type { App } from './app.js';

/** A person or an API key, acting for one company. */
export interface Actor {
  /** The person's or the key's. */
  id: string;
  name: string;
  roles: readonly Role[];
  company: { id: string; name: string };
  reader: Reader;
  app: App;
}

/** What of an actor can go to another thread. */
export type Identity = Pick<Actor, 'id' | 'name' | 'roles' | 'company'>;

export function identityOf({ id, name, roles, company }: Actor): Identity {
  return { id, name, roles, company };
}

export function actorFor(app: App, identity: Identity): Actor {
  return { ...identity, app, reader: readerFor(app.db, identity.company.id) };
}
