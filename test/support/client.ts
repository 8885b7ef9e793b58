import fs from 'node:fs';
import { createRequire } from 'node:module';

// The same copy that the server has loaded.
export const graphql = createRequire(import.meta.url)('graphql');
export const SCHEMA_FILE = new URL('../../apps/api/schema.graphql', import.meta.url);
export const schema = graphql.buildSchema(fs.readFileSync(SCHEMA_FILE, 'utf8'));

const ROOTS = {
  query: schema.getQueryType(),
  mutation: schema.getMutationType(),
  subscription: schema.getSubscriptionType(),
};
export const ROOT_FIELDS = Object.entries(ROOTS).flatMap(([operation, type]) =>
  Object.values(type.getFields()).map((field) => ({ operation, field })),
);

/** The document that calls one root field with these arguments. */
export function documentFor(name, args, selection) {
  const { operation, field } = ROOT_FIELDS.find(({ field }) => field.name === name);
  const given = field.args.filter((arg) => arg.name in args);
  const list = (write) => (given.length > 0 ? `(${given.map(write).join(', ')})` : '');
  const fields = graphql.isLeafType(graphql.getNamedType(field.type)) ? '' : `{ ${selection} }`;
  return `${operation} ${list((arg) => `$${arg.name}: ${arg.type}`)} { ${name}${list((arg) => `${arg.name}: $${arg.name}`)} ${fields} }`;
}

/** Talks to /graphql over HTTP, and keeps cookies as a browser does. */
export class Client {
  cookies = new Map();

  constructor(url, headers = {}) {
    this.url = url;
    this.headers = headers;
  }

  async fetch(url, { headers, ...init } = {}) {
    const cookie = [...this.cookies].map((pair) => pair.join('=')).join('; ');
    const response = await fetch(new URL(url, this.url), {
      redirect: 'manual',
      ...init,
      headers: { ...(cookie && { cookie }), ...this.headers, ...headers },
    });
    for (const [, name, value] of response.headers.getSetCookie().map((line) => /^([^=]+)=([^;]*)/.exec(line)))
      this.cookies.set(name, value);
    return response;
  }

  post(query, variables, { headers, ...init } = {}) {
    return this.fetch('/graphql', {
      method: 'POST',
      body: JSON.stringify({ query, variables }),
      ...init,
      headers: { 'content-type': 'application/json', ...headers },
    });
  }

  async send(query, variables) {
    return (await this.post(query, variables)).json();
  }

  /** Returns the field's value, or throws its first error with that error's extensions. */
  async call(name, args = {}, selection = '__typename') {
    const { data, errors } = await this.send(documentFor(name, args, selection), args);
    if (errors) throw Object.assign(new Error(errors[0].message), errors[0].extensions);
    return data[name];
  }

  async list(name, args, selection) {
    return (await this.call(name, { first: 5000, ...args }, selection ? `nodes { ${selection} }` : 'nodes')).nodes;
  }

  /** The error that the call must end in. */
  refused(name, args, selection) {
    return this.call(name, args, selection).then(
      () => Promise.reject(new Error(`${name} was not refused.`)),
      (error) => ({ ...error, message: error.message }),
    );
  }

  /** Yields each result of a subscription. */
  async *stream(query, variables) {
    const stop = new AbortController();
    const response = await this.post(query, variables, {
      headers: { accept: 'text/event-stream' },
      signal: stop.signal,
    });
    try {
      if (!response.headers.get('content-type').includes('event-stream')) return yield await response.json();
      let buffer = '';
      for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) {
        const events = (buffer + chunk).split('\n\n');
        buffer = events.pop();
        for (const event of events)
          if (event.startsWith('event: next')) yield JSON.parse(event.slice(event.indexOf('data: ') + 6));
      }
    } finally {
      stop.abort();
    }
  }

  async *watch(name, args, selection) {
    for await (const { data, errors } of this.stream(documentFor(name, args, selection), args)) {
      if (errors) throw Object.assign(new Error(errors[0].message), errors[0].extensions);
      yield data[name];
    }
  }
}
