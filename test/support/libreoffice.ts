import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { start } from './command.js';
import { program } from './programs.js';

const LANGUAGE_IDS = { 'es-CO': 9226, 'es-ES': 3082 };
const CSV = 'Text - txt - csv (StarCalc)';
/** Semicolons, Windows-1252, and each cell as it is shown. */
const AS_SHOWN = '59,34,1,1,,0,false,true,true,false,false';
const FORMATS = {
  xlsx: 'xlsx:Calc MS Excel 2007 XML',
  xls: 'xls:MS Excel 97',
  ods: 'ods:calc8',
  csv: `csv:${CSV}:${AS_SHOWN}`,
  'a CSV for each sheet': `csv:${CSV}:${AS_SHOWN},-1`,
};

function settingsIn(locale) {
  const items = [
    ['Setup/L10N', 'ooLocale', 'es'],
    ['Setup/L10N', 'ooSetupSystemLocale', locale],
    ['Office.Linguistic/General', 'UILocale', 'es'],
    ['Office.Linguistic/General', 'DefaultLocale', locale],
    ['Office.Common/Misc', 'CrashReport', 'false'],
  ].map(
    ([group, name, value]) =>
      `<item oor:path="/org.openoffice.${group}"><prop oor:name="${name}" oor:op="fuse"><value>${value}</value></prop></item>`,
  );
  return `<oor:items xmlns:oor="http://openoffice.org/2001/registry">${items.join('')}</oor:items>`;
}

/** LibreOffice Calc as a person in this country has it. Its profile and its files are in `folder`. */
export class Calc {
  constructor(locale, folder) {
    Object.assign(this, { locale, folder, profile: path.join(folder, 'profile') });
    fs.mkdirSync(path.join(this.profile, 'user'), { recursive: true });
    fs.writeFileSync(path.join(this.profile, 'user/registrymodifications.xcu'), settingsIn(locale));
  }

  /** Opens files, given as contents by name, and saves them. Gives the folder that holds what was saved. */
  async save(files, format, ...options) {
    const [from, to] = ['opened-', 'saved-'].map((name) => fs.mkdtempSync(path.join(this.folder, name)));
    for (const [name, content] of Object.entries(files)) fs.writeFileSync(path.join(from, name), content);
    const profile = `-env:UserInstallation=${pathToFileURL(this.profile)}`;
    const { status, stderr } = await start(
      program('soffice'),
      [profile, '--headless', ...options, '--convert-to', FORMATS[format], '--outdir', to, ...Object.keys(files)],
      { cwd: from, env: { ...process.env, LC_ALL: 'C.UTF-8' }, timeout: 100_000 },
    ).ended;
    if (status !== 0 || fs.readdirSync(to).length === 0) throw new Error(`LibreOffice saved nothing. ${stderr}`);
    return to;
  }

  /** The same for text with semicolons, each cell as if it were typed: dates, amounts and formulas become such. */
  type(files, format) {
    const asTyped = `59,34,76,1,,${LANGUAGE_IDS[this.locale]},false,true,false,false,false,0,true`;
    return this.save(files, format, `--infilter=${CSV}:${asTyped}`);
  }
}
