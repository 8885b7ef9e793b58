import { prepare } from './prepare.js';

await prepare({ pages: true }).catch((error) => {
  console.error(error.message);
  process.exit(1);
});
