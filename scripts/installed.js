#!/usr/bin/env node
// The command of an installed Chainplan. The rest is loaded only after the check, since an old Node cannot parse it.
import './node-version.js';

import('../dist/apps/cli/dist/main.js');
