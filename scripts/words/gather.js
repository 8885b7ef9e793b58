// Brings every catalogue in line with the code: new messages get an empty place, and those no longer used go.
// They stand in the order of the code, so that a translator meets those of one screen together.
import fs from 'node:fs';
import { fileOf, readCatalogues } from './catalogues.js';
import { messagesInSource } from './in-source.js';

const messages = messagesInSource();
for (const [language, before] of readCatalogues()) {
  const after = { pages: {}, server: {} };
  for (const { section, message } of messages)
    after[section][message] = before[section][message] || (language === 'en' ? message.replace(/##.*/, '') : '');
  fs.writeFileSync(fileOf(language), `${JSON.stringify(after, null, 2)}\n`);
  const missing = Object.values(after)
    .flatMap(Object.values)
    .filter((words) => !words).length;
  if (missing > 0) console.log(`${language}: ${missing} to translate`);
}
