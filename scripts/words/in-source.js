import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { ROOT } from './catalogues.js';

/** Each call of `msg` or `t` in the product: its section, its file, its message, and the names of the values given. */
export function messagesInSource() {
  const parts = ['packages', 'apps'].flatMap((kind) =>
    fs.readdirSync(path.join(ROOT, kind)).map((name) => `${kind}/${name}/src`),
  );
  const files = parts
    .flatMap((part) => fs.readdirSync(path.join(ROOT, part), { recursive: true }).map((name) => `${part}/${name}`))
    .filter((file) => /\.tsx?$/.test(file) && !/\.test\.|[\\/](generated|testing)[\\/]/.test(file));
  return files.sort().flatMap((file) => {
    const found = [];
    (function walk(node) {
      const [message, values] =
        ts.isCallExpression(node) && /^(msg|(\w+\.)?t)$/.test(node.expression.getText()) ? node.arguments : [];
      if (message && ts.isStringLiteralLike(message)) {
        const names = values?.properties?.map(({ name }) => name?.getText()) ?? [];
        found.push({ section: file.startsWith('apps/web') ? 'pages' : 'server', file, message: message.text, names });
      }
      ts.forEachChild(node, walk);
    })(ts.createSourceFile(file, fs.readFileSync(path.join(ROOT, file), 'utf8'), ts.ScriptTarget.Latest, true));
    return found;
  });
}
