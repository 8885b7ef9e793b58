import fs from 'node:fs';
import { expect, test } from 'vitest';

/** A name may end in a digit, and "Retailer 1 160,527.07" reads as one number. */
const NAME_THEN_NUMBER =
  /\{(\w*name|site|item|customer|supplier|company|partner)\}\s+(#|\d|\{(amount|price|cost|quantity|count|share|total|value)\b)/i;

test.each(fs.readdirSync('locales'))('no message of %s puts a figure right after a name', (file) => {
  const messages = Object.values(JSON.parse(fs.readFileSync(`locales/${file}`, 'utf8'))).flatMap(Object.values);
  expect('{payerName} pays {payeeName} {amount}.').toMatch(NAME_THEN_NUMBER);
  expect(messages.filter((message) => NAME_THEN_NUMBER.test(message))).toEqual([]);
});
