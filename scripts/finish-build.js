// tsc does not keep the executable bit, which `npx sigspec` needs in a checkout.
import { chmodSync } from 'node:fs';

chmodSync(new URL('../dist/harness/cli/main.js', import.meta.url), 0o755);
