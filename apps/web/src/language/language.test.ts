import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { readNumber, writeNumber } from './read-number';
import { wordsIn } from './words';

describe('numbers', () => {
  test.each([
    ['1,234.5', 1234.5, undefined],
    ['1.234,5', undefined, 1234.5],
    ['1,234', 1234, 1.234],
    ['1.234', 1.234, 1234],
    ['0.125', 0.125, 0.125],
    ['2,5', 2.5, 2.5],
    ['7 %', 0.07, 0.07],
    ['$ 1\u00a0200', 1200, 1200],
    ['-3', -3, -3],
    ['1e3', 1000, 1000],
    ['1 2', undefined, undefined],
    ['1,2,3', undefined, undefined],
    ['12 t', undefined, undefined],
    ['', undefined, undefined],
  ])('"%s" is %s in English and %s in Spanish', (typed, en, es) => {
    expect([readNumber(typed, 'en'), readNumber(typed, 'es')]).toEqual([en, es]);
  });

  test('what is written for editing reads back the same', () => {
    const property = fc.property(
      fc.double({ min: 0, max: 1e15, noNaN: true }),
      fc.constantFrom('en', 'es'),
      (value, language) => readNumber(writeNumber(value, language), language) === value,
    );
    fc.assert(property, { seed: 4, numRuns: 2000 });
  });

  test('money keeps every cent, however large', () => {
    expect(wordsIn('es').amount('123456789012345678.91')).toBe('123.456.789.012.345.678,91');
  });

  test.each([
    ['CLP', '1404.00', '1.404', '1.404'],
    ['JPY', '-0.40', '0', '-0,40'],
    ['CLP', '1403.50', '1.404', '1.403,50'],
    ['KWD', '1403.507', '1.403,507', '1.403,507'],
    ['KWD', '40.10', '40,100', '40,100'],
    ['COP', '1404', '1.404,00', '1.404,00'],
  ])('%s %s has the decimals of its currency, and keeps a fraction where it is owed', (currency, value, ...shown) => {
    const { money, exactMoney } = wordsIn('es');
    expect([money(value, currency), exactMoney(value, currency)]).toEqual(
      shown.map((figure) => `${figure}\u00a0${currency}`),
    );
  });
});

describe('translations', () => {
  const SHOWN = new Set([
    'label',
    'title',
    'about',
    'description',
    'placeholder',
    'aria-label',
    'submit',
    'question',
    'note',
    'message',
    'help',
  ]);
  const wordsOf = (node) =>
    node
      .getText()
      .replace(/\$\{.*?\}/g, '')
      .slice(1, -1);
  const isLiteral = (node) => !!node && (ts.isStringLiteralLike(node) || ts.isTemplateExpression(node));
  const isWords = (node) => isLiteral(node) && /\p{L}{2}/u.test(wordsOf(node));

  /** Words that reach the screen without going through a catalogue. */
  function untranslated(name, source) {
    const found = [];
    (function walk(node) {
      const isBare = ts.isJsxText(node)
        ? /\p{L}/u.test(node.text)
        : ts.isJsxExpression(node) && !ts.isJsxAttribute(node.parent) && isWords(node.expression);
      const isShown =
        (ts.isJsxAttribute(node) || ts.isPropertyAssignment(node)) &&
        SHOWN.has(node.name.getText()) &&
        isWords(node.initializer?.expression ?? node.initializer);
      if (isBare || isShown) found.push(`${name}: ${node.getText().trim()}`);
      ts.forEachChild(node, walk);
    })(ts.createSourceFile(name, source, ts.ScriptTarget.Latest, true));
    return found;
  }

  test.each([`<p>Save</p>`, `<Button label="Save" />`, `[{ label: 'Save' }]`])('%s is noticed', (source) => {
    expect(untranslated('sample.tsx', source)).toHaveLength(1);
  });

  test('none is missing in the pages', () => {
    const root = path.join(import.meta.dirname, '..');
    const files = fs
      .readdirSync(root, { recursive: true })
      .filter((file) => /\.tsx?$/.test(file) && !/^generated|\.test\.|app.layout/.test(file));
    expect(files.length).toBeGreaterThan(50);
    expect(files.flatMap((file) => untranslated(file, fs.readFileSync(path.join(root, file), 'utf8')))).toEqual([]);
  });
});
