import type { Command } from 'commander';
import { buildAllureReport } from '../../../reports/allure-report.js';
import { printable } from '../../support/text.js';

export function register(program: Command): void {
  program
    .command('allure')
    .description('build the Allure report of a results folder (needs allure-commandline and Java)')
    .argument('<dir>', 'a results folder')
    .option(
      '--out <dir>',
      'the folder for the report; inside the results folder, verify would name it as added',
      'allure-report',
    )
    .action((folder: string, { out }: { out: string }) => {
      process.stdout.write(`The Allure report is ${printable(buildAllureReport(folder, out))}\n`);
    });
}
