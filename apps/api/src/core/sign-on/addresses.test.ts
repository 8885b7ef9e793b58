import { expect, test } from 'vitest';
import { mailDomain, providerAddress } from './addresses.js';

test.each([
  [' https://Login.example.com:443/tenant/v2.0/ ', 'https://login.example.com/tenant/v2.0'],
  ['https://id.example.com/.well-known/openid-configuration', 'https://id.example.com'],
  ['http://127.0.0.1:8080', 'http://127.0.0.1:8080'],
  ['http://id.example.com', undefined],
  ['http://127.example.com', undefined],
  ['https://id.example.com@other.example', undefined],
  ['https://id.example.com/?next=1', undefined],
  ['https://id.example.com/a;b', undefined],
  ['id.example.com', undefined],
])('the issuer "%s" is %s', (given, stored) => expect(providerAddress(given)).toBe(stored));

test.each([
  [' @Example.COM. ', 'example.com'],
  ['ñandú.example', 'xn--and-6ma2c.example'],
  ['ana@example.com', undefined],
  ['example.com/path', undefined],
  ['*.example.com', undefined],
  ['com', undefined],
])('the domain "%s" is %s', (given, stored) => expect(mailDomain(given)).toBe(stored));
