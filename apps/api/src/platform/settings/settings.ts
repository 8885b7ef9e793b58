import net from 'node:net';
import { StartError } from './start-error.js';

export type Environment = Readonly<Record<string, string | undefined>>;

/** A worker runs jobs, and serves only its probes and metrics. */
export type Purpose = 'server' | 'demo' | 'worker';

export interface Settings {
  demo: boolean;
  host: string;
  port: number;
  dataFolder: string;
  databaseUrl?: string;
  /** The address that people use, if not the loopback one. */
  publicUrl?: string;
  proxies: number;
  /** Requests a minute, for each person, key or visiting address. */
  rateLimit: number;
  /** How many solves this process runs at once. */
  solves: number;
  mostDecisions: number;
  solveSeconds: number;
  solverMegabytes: number;
  /** The heap of each thread that builds models, takes a step or works on files. */
  threadMegabytes: number;
  /** From this many decisions on, a chain's steps are taken in threads. */
  largeChain: number;
  logLevel: string;
  metricsToken?: string;
  mail?: { url: string; from: string };
  /** Accounts and companies are made only by invitation. */
  invitedOnly: boolean;
  /** Founding, joining, inviting and making keys need a verified address. */
  verifiedOnly: boolean;
  oidc?: { issuer: string; clientId: string; clientSecret: string };
  /** Asked for the records that verify mail domains, instead of the machine's own. */
  nameServer?: string;
}

const LONGEST_SOLVE_SECONDS = 3600;
const LOG_LEVELS = ['info', 'warn', 'error'];
const SHORTEST_TOKEN = 16;

export function isLoopback(host: string): boolean {
  return host === '::1' || host.startsWith('127.');
}

/** Throws one `StartError` that lists every setting at fault. It quotes no value, because some hold passwords. */
export function readSettings(environment: Environment, purpose: Purpose): Settings {
  const problems: string[] = [];
  const given = (name: string): string | undefined => environment[name]?.trim() || undefined;
  const must = (holds: unknown, problem: string): boolean => (holds || problems.push(problem), !!holds);

  function whole(name: string, fallback: number, least: number, most: number): number {
    const value = Number(given(name) ?? fallback);
    must(
      Number.isInteger(value) && value >= least && value <= most,
      `${name} must be a whole number from ${least} to ${most}.`,
    );
    return value;
  }

  function address(name: string, ...schemes: string[]): string | undefined {
    const value = given(name);
    if (!value) return undefined;
    const fits = (scheme: string): boolean =>
      value.startsWith(`${scheme}://`) && (scheme.startsWith('postgres') || URL.canParse(value));
    const starts = schemes.map((scheme) => `${scheme}://`).join(' or ');
    return must(schemes.some(fits), `${name} must be an address that starts with ${starts}.`) ? value : undefined;
  }

  function isSetTo(name: string, strict: string, fallback: string): boolean {
    const value = given(name) ?? fallback;
    must(value === strict || value === fallback, `${name} must be ${fallback} or ${strict}.`);
    return value === strict;
  }

  const isWorker = purpose === 'worker';
  const smtp = address('SMTP_URL', 'smtp', 'smtps');
  const publicUrl = address('CHAINPLAN_URL', 'http', 'https');
  const issuer = address('OIDC_ISSUER', 'https', 'http');
  const signOn = ['OIDC_ISSUER', 'OIDC_CLIENT_ID', 'OIDC_CLIENT_SECRET'].map(given);
  const [, clientId, clientSecret] = signOn;
  const settings: Settings = {
    demo: purpose === 'demo',
    host: given('CHAINPLAN_HOST')?.replace(/^localhost$/, '127.0.0.1') ?? '127.0.0.1',
    port: whole('PORT', isWorker ? 0 : 3000, 0, 65535),
    dataFolder: given('CHAINPLAN_DATA') ?? '.chainplan',
    databaseUrl: address('DATABASE_URL', 'postgresql', 'postgres'),
    publicUrl: publicUrl && new URL(publicUrl).origin,
    proxies: whole('CHAINPLAN_PROXIES', 0, 0, 10),
    rateLimit: whole('CHAINPLAN_RATE_LIMIT', 1200, 1, 1e9),
    solves: whole('CHAINPLAN_SOLVES', 3, purpose === 'server' ? 0 : 2, 64),
    mostDecisions: whole('CHAINPLAN_MODEL_SIZE', 500_000, 1, 1e8),
    solveSeconds: whole('CHAINPLAN_SOLVE_SECONDS', LONGEST_SOLVE_SECONDS, 1, LONGEST_SOLVE_SECONDS),
    solverMegabytes: whole('CHAINPLAN_SOLVER_MB', 1536, 32, 2048),
    threadMegabytes: whole('CHAINPLAN_THREAD_MB', 2048, 96, 16_384),
    largeChain: whole('CHAINPLAN_LARGE_CHAIN', 5000, 0, 1e9),
    logLevel: given('LOG_LEVEL') ?? (purpose === 'demo' ? 'warn' : 'info'),
    metricsToken: given('CHAINPLAN_METRICS_TOKEN'),
    mail: smtp ? { url: smtp, from: given('MAIL_FROM') ?? 'Chainplan <chainplan@localhost>' } : undefined,
    invitedOnly: isSetTo('CHAINPLAN_SIGN_UP', 'invited', 'open'),
    verifiedOnly: isSetTo('CHAINPLAN_VERIFY', 'required', 'optional'),
    oidc:
      issuer && clientId && clientSecret ? { issuer: issuer.replace(/\/$/, ''), clientId, clientSecret } : undefined,
    nameServer: given('CHAINPLAN_DNS'),
  };

  const { host, logLevel, metricsToken } = settings;
  const hasUrl = given('CHAINPLAN_URL');
  if (must(net.isIP(host), 'CHAINPLAN_HOST must be an IP address, such as 0.0.0.0.'))
    must(
      isWorker || isLoopback(host) || hasUrl,
      'A server beyond loopback needs CHAINPLAN_URL, the address that people use.',
    );
  must(
    !publicUrl || new URL(publicUrl).pathname === '/',
    'CHAINPLAN_URL must have no path; give Chainplan a host name of its own.',
  );
  must(!settings.verifiedOnly || given('SMTP_URL'), 'CHAINPLAN_VERIFY=required needs SMTP_URL, to mail the links.');
  must(!isWorker || !smtp || hasUrl, 'A worker that sends mail needs CHAINPLAN_URL, for the links in it.');
  must(
    signOn.every(Boolean) || !signOn.some(Boolean),
    'Single sign-on needs all of OIDC_ISSUER, OIDC_CLIENT_ID and OIDC_CLIENT_SECRET.',
  );
  must(
    purpose !== 'server' || settings.solves !== 1,
    'CHAINPLAN_SOLVES cannot be 1, because one place is kept for chains that have none.',
  );
  must(
    !settings.nameServer || net.isIP(settings.nameServer.replace(/^([\d.]+):[1-9]\d{0,4}$/, '$1')),
    'CHAINPLAN_DNS must be an IP address, such as 192.0.2.53 or 192.0.2.53:5353.',
  );
  must(LOG_LEVELS.includes(logLevel), `LOG_LEVEL must be one of ${LOG_LEVELS.join(', ')}.`);
  must(
    !metricsToken || metricsToken.length >= SHORTEST_TOKEN,
    `CHAINPLAN_METRICS_TOKEN must have at least ${SHORTEST_TOKEN} characters.`,
  );
  if (problems.length > 0) throw new StartError(problems.join('\n'));
  return settings;
}
