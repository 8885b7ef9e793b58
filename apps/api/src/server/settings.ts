import { StartError } from './start-error.js';

export interface Settings {
  demo: boolean;
  port: number;
  dataFolder: string;
  databaseUrl?: string;
  /** The address that people use, if not the loopback one. */
  publicUrl?: string;
  /** Requests a minute, for each person, key or visiting address. */
  rateLimit: number;
  mail?: { url: string; from: string };
  oidc?: { issuer: string; clientId: string; clientSecret: string };
}

export type Environment = Readonly<Record<string, string | undefined>>;

export function readSettings(environment: Environment, demo: boolean): Settings {
  const given = (name: string): string | undefined => environment[name]?.trim() || undefined;

  function whole(name: string, fallback: number, least: number, most: number): number {
    const value = Number(given(name) ?? fallback);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new StartError(`${name} must be a whole number from ${least} to ${most}.`);
  }

  function address(name: string, ...schemes: string[]): string | undefined {
    const value = given(name);
    if (
      value === undefined ||
      schemes.some(
        (scheme) => value.startsWith(`${scheme}://`) && (scheme.startsWith('postgres') || URL.canParse(value)),
      )
    )
      return value;
    throw new StartError(
      `${name} must be an address that starts with ${schemes.map((scheme) => `${scheme}://`).join(' or ')}.`,
    );
  }

  const smtp = address('SMTP_URL', 'smtp', 'smtps');
  const publicUrl = address('CHAINPLAN_URL', 'http', 'https');
  const [issuer, clientId, clientSecret] = [
    address('OIDC_ISSUER', 'https', 'http'),
    given('OIDC_CLIENT_ID'),
    given('OIDC_CLIENT_SECRET'),
  ];
  const oidc =
    issuer && clientId && clientSecret ? { issuer: issuer.replace(/\/$/, ''), clientId, clientSecret } : undefined;
  if (!oidc && (issuer ?? clientId ?? clientSecret))
    throw new StartError('Single sign-on needs all of OIDC_ISSUER, OIDC_CLIENT_ID and OIDC_CLIENT_SECRET.');
  return {
    demo,
    port: whole('PORT', 3000, 0, 65535),
    dataFolder: given('CHAINPLAN_DATA') ?? '.chainplan',
    databaseUrl: address('DATABASE_URL', 'postgresql', 'postgres'),
    publicUrl: publicUrl && new URL(publicUrl).origin,
    rateLimit: whole('CHAINPLAN_RATE_LIMIT', 1200, 1, 1e9),
    mail: smtp ? { url: smtp, from: given('MAIL_FROM') ?? 'Chainplan <chainplan@localhost>' } : undefined,
    oidc,
  };
}
