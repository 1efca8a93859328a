import { traceToPcapng } from '../harness/capture/write-pcapng.js';
import type { Results } from '../harness/results/results.js';
import type { ResultsFolder } from './folder/folder.js';
import { RESULTS, TRACE } from './folder/ownership.js';
import { resultsJson } from './json.js';
import { junitXml } from './junit.js';

/** Writes every format. results.json goes first, since the rest can be made again from it. */
export function writeReports(folder: ResultsFolder, results: Results): void {
  folder.write(RESULTS, resultsJson(results));
  folder.write('junit.xml', junitXml(results));
  folder.write(TRACE, traceToPcapng(results));
}
