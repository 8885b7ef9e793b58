import net from 'node:net';
import { domainToASCII } from 'node:url';
import { isLoopback } from '../../platform/settings/settings.js';

const LONGEST_ADDRESS = 300;

/** A provider's address as it is stored and compared. Secrets go there, so plain HTTP is only for this machine. */
export function providerAddress(given: string): string | undefined {
  if (given.length > LONGEST_ADDRESS || !URL.canParse(given)) return undefined;
  const { protocol, hostname, origin, pathname, href } = new URL(given);
  const isLocal = hostname === 'localhost' || (net.isIPv4(hostname) && isLoopback(hostname));
  const isSafe = protocol === 'https:' || (protocol === 'http:' && isLocal);
  // The operator pastes it into a shell.
  const isPlain = href === origin + pathname && /^[\w.:/~%-]+$/.test(href);
  return isSafe && isPlain ? href.replace(/\/(\.well-known\/openid-configuration)?$/, '') : undefined;
}

/** As it stands in mail addresses. */
export function mailDomain(given: string): string | undefined {
  const bare = given.trim().replace(/^@|\.$/g, '');
  const name = /[/?#\\]/.test(bare) ? '' : domainToASCII(bare);
  return name.length <= 240 && /^([a-z\d][a-z\d-]{0,62}\.)+[a-z][a-z\d-]{1,62}$/.test(name) ? name : undefined;
}
