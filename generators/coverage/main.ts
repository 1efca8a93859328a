import { fuzzCoverage } from './command.js';
import { TARGETS } from './targets.js';

process.exitCode = await fuzzCoverage(process.argv.slice(2), TARGETS, (text) => void process.stdout.write(text));
