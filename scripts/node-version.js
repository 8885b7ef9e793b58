// Ends the process, with one sentence, on a Node that `engines` does not name. Node 12 must be able to read this file.
import fs from 'node:fs';

const { engines } = JSON.parse(fs.readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
const [major, minor] = process.versions.node.split('.').map(Number);
const ranges = engines.node.split(' || ').map((range) => {
  const [first, least] = range.match(/\d+/g).map(Number);
  return range.startsWith('^')
    ? { fits: major === first && minor >= least, words: `${first} (from ${first}.${least})` }
    : { fits: major >= first, words: `or ${first} and later` };
});

if (!ranges.some(({ fits }) => fits)) {
  const needed = ranges.map(({ words }) => words).join(', ');
  console.error(`Chainplan needs Node ${needed}. This is Node ${process.versions.node}.`);
  process.exit(1);
}
