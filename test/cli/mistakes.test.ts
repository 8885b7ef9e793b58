import { expect, test } from 'vitest';
import { chainplan } from '../support/command.js';
import { IS_LONG } from '../support/long.js';

const CASE = 'examples/cement.json';
const OTHERS = ['check', 'collaborate', 'simulate', 'analyse', 'levels', 'reserve', 'lies', 'forecast'];
const MISTAKES = [
  [`solve ${CASE} --gap wide --json`, 'It must be a number from 0 to 1.'],
  [`solve ${CASE} --json --gpa 1`, "unknown option '--gpa'"],
  [`solve ${CASE} --json --gap`, 'argument missing'],
  [`solve ${CASE} --json=yes`, 'unknown option'],
  [`solve ${CASE} ${CASE} --json`, 'too many arguments'],
  ['solve none.json --json', ''],
  [`collaborate ${CASE} --curve --private --json`, 'cannot be used with'],
  [`analyse ${CASE} --during 2027-01 --json`, '--during needs'],
  ['forecast examples/sales.csv --horizon 1 --events none.csv --json', ''],
  ['slove --json', 'unknown command'],
  ...OTHERS.map((command) => [`${command} --json`, 'required']),
];

test.each(IS_LONG ? MISTAKES : MISTAKES.slice(0, 1))(
  '%s prints one document that names the mistake',
  async (line, cause) => {
    const { status, stdout } = await chainplan(...line.split(' '));
    expect(JSON.parse(stdout)).toMatchObject({
      status: 'invalid',
      problems: [{ cause: expect.stringContaining(cause) }],
    });
    expect(status).toBe(2);
  },
);
