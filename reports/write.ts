import { traceToPcapng } from '../harness/capture/write-pcapng.js';
import type { Results } from '../harness/results/results.js';
import { allureFiles } from './allure.js';
import { requirementsCsv } from './csv.js';
import type { ResultsFolder } from './folder/folder.js';
import { ALLURE_RESULTS, REQUIREMENTS, RESULTS, TRACE } from './folder/ownership.js';
import { htmlPage } from './html/page.js';
import { resultsJson } from './json.js';
import { junitXml } from './junit.js';
import { markdownSummary } from './markdown.js';

/** Writes every format. results.json goes first, since the rest can be made again from it. */
export function writeReports(folder: ResultsFolder, results: Results): void {
  folder.write(RESULTS, resultsJson(results));
  folder.writeAll(ALLURE_RESULTS, allureFiles(results), () => {
    folder.write('index.html', htmlPage(results));
    folder.write('junit.xml', junitXml(results));
    folder.write('summary.md', markdownSummary(results));
    folder.write(folder.freeName(REQUIREMENTS), requirementsCsv(results));
    folder.write(TRACE, traceToPcapng(results));
  });
}
