import type { Command } from 'commander';
import { loadPublicKey } from '../../../reports/folder/keys.js';
import { verifyFolder } from '../../../reports/folder/verify.js';
import { plural } from '../../results/outcome.js';
import { printable } from '../../support/text.js';

function assurance(signer: string | undefined, keyGiven: boolean): string {
  if (!signer) return 'The manifest is not signed: whoever could change a file could have rewritten it too.';
  if (keyGiven) return `Signed with the given key, ${signer}.`;
  return `Signed with the key that the manifest itself holds, ${signer}. Give --key to check whose it is.`;
}

function verify(folder: string, { key }: { key?: string }): void {
  const { problems, files, signer } = verifyFolder(folder, key === undefined ? undefined : loadPublicKey(key));
  const lines = problems.length
    ? [...problems, `FAILED: ${plural(problems.length, 'problem')} in ${folder}`]
    : [`OK: ${plural(files, 'file')} in ${folder} match the manifest.`, assurance(signer, key !== undefined)];
  process.stdout.write(`${lines.map(printable).join('\n')}\n`);
  process.exitCode = problems.length ? 1 : 0;
}

export function register(program: Command): void {
  program
    .command('verify')
    .description('check a results folder against its manifest')
    .argument('<dir>', 'a results folder')
    .option('--key <public>', 'require a signature made with this Ed25519 key (PEM)')
    .action(verify);
}
