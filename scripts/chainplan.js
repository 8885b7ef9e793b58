// The command in a checkout. An old Node has to get as far as the check, hence no other import and no top-level await.
import './node-version.js';

import('./prepare.js').then(async ({ prepare }) => {
  await prepare({ pages: process.argv[2] === 'serve' }).catch((error) => {
    console.error(error.message);
    process.exit(1);
  });
  // npm runs a script in the project's root, but the paths that the user typed start from where the user was.
  if (process.env.npm_lifecycle_event === 'chainplan' && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
  await import('../apps/cli/dist/main.js');
});
