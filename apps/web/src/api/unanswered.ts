import type { Translate } from '../language/catalogues';

/** Why a request has no answer of the server's, from what came in its place. */
export function unanswered(response: Response | undefined, t: Translate): string {
  if (!response || response.ok) return t('The server does not answer. Check your connection, and try again.');
  const status = String(response.status);
  if (status === '413')
    return t(
      'A proxy in front of Chainplan refused this as too large (HTTP 413). Ask your IT department to allow requests of 1 MB.',
    );
  if (status === '504')
    return t(
      'A proxy in front of Chainplan stopped waiting for it (HTTP 504). Your step may still be carried out, so check before you try again.',
    );
  if (status === '502' || status === '503')
    return t(
      'Chainplan is not available behind its proxy (HTTP {status}). It may be restarting. Try again in a minute.',
      { status },
    );
  return t('A proxy or firewall answered in place of Chainplan (HTTP {status}). Tell your IT department.', { status });
}
