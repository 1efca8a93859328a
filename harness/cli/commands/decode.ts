import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { decode, describe, diagnoseDialect, dialects, tables, type DefectKind, type Table } from '../../codec/index.js';
import { toHex } from '../../support/bytes.js';
import { messageOf, UserError } from '../../support/errors.js';
import { alternatives } from '../../support/spelling.js';
import { decodeText, MAX_TEXT_BYTES, readLimited, tooLarge } from '../../support/text-input.js';
import { printable } from '../../support/text.js';
import { parseChoice } from '../../support/values.js';
import { parseHexInput } from '../hex-input.js';
import { findMessages, type PastedMessage } from '../pasted-messages.js';

const TABLES: Readonly<Record<string, Table>> = { ...tables, ...dialects };

/** The commonest first, since it is shown where several fit. */
const GUESSES = [tables.m3ua, tables.sua, tables.m2ua];

/** A table that does not know the message finds one defect and reads no further, which must not make it the best. */
const WEIGHTS: Partial<Record<DefectKind, number>> = { class: 1e6, type: 1e6, 'unknown-parameter': 2 };

const SHOWN_OCTETS = 16;

function misfit(table: Table, bytes: Uint8Array): number {
  if (diagnoseDialect(table, bytes)) return 0.5;
  return decode(table, bytes).defects.reduce((sum, { kind }) => sum + (WEIGHTS[kind] ?? 1), 0);
}

function best(candidates: readonly Table[], score: (table: Table) => number): Table[] {
  const scores = candidates.map(score);
  return candidates.filter((_, index) => scores[index] === Math.min(...scores));
}

function nameOf({ name, dialect }: Table): string {
  return dialect ? `${name.toUpperCase()} ${dialect}` : name.toUpperCase();
}

/** The table for each message, with a note where it is a guess. Messages given together settle each other's ties. */
function chooser(messages: readonly PastedMessage[]): (message: PastedMessage) => { table: Table; note: string } {
  const totals = new Map(GUESSES.map((t) => [t, messages.reduce((sum, { bytes }) => sum + misfit(t, bytes), 0)]));
  return ({ bytes, protocol }) => {
    if (protocol) return { table: tables[protocol], note: 'The packet around it names the protocol.' };
    const own = best(GUESSES, (table) => misfit(table, bytes));
    const [table = tables.m3ua, ...others] = best(own, (candidate) => totals.get(candidate) ?? 0);
    const tie = others.length > 0 ? `; it fits ${alternatives(others.map(nameOf))} equally well` : '';
    return { table, note: `The protocol is a guess${tie}. Choose one with --protocol.` };
  };
}

function render(table: Table, bytes: Uint8Array): { lines: string[]; valid: boolean } {
  const { title, params, defects } = describe(table, bytes);
  const lines = [`${nameOf(table)} ${title}, ${bytes.length} octets`];
  for (const { name, text, offset, depth } of params) {
    lines.push(`${String(offset).padStart(6)}  ${'  '.repeat(depth)}${text ? `${name}: ${text}` : name}`);
  }
  const source = table.dialect ? nameOf(table) : `RFC ${table.rfc}`;
  for (const { offset, length, text, section } of defects) {
    const octets = toHex(bytes.subarray(offset, offset + Math.min(length, SHOWN_OCTETS)));
    const shown = octets ? ` (${octets}${length > SHOWN_OCTETS ? '…' : ''})` : '';
    lines.push(`  Defect at offset ${offset}${shown}: ${text} [${source}, section ${section}]`);
  }
  const diagnosis = diagnoseDialect(table, bytes);
  if (diagnosis) lines.push(`  ${diagnosis.text} Read it with --protocol ${diagnosis.dialect}.`);
  if (defects.length === 0) lines.push('  Valid.');
  return { lines, valid: defects.length === 0 };
}

async function readStandardInput(): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > MAX_TEXT_BYTES) throw tooLarge('standard input');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function readOctets(words: readonly string[]): Promise<Uint8Array[]> {
  const [first = '-'] = words;
  if (words.length === 0 && process.stdin.isTTY) {
    throw new UserError('Give hex as an argument or on standard input: sigspec decode 0100030100000008');
  }
  if (words.length <= 1 && first === '-') {
    return parseHexInput(decodeText(await readStandardInput(), 'standard input').text);
  }
  const isFile = words.length === 1 && /[^\da-f]/i.test(first) && existsSync(first);
  return parseHexInput(isFile ? decodeText(readLimited(first), first).text : words.join(' '));
}

function tableNamed(name: string): Table | undefined {
  try {
    return TABLES[parseChoice(name, Object.keys(TABLES))];
  } catch (error) {
    throw new UserError(`--protocol: ${messageOf(error)}`);
  }
}

async function run(words: string[], options: { protocol?: string }): Promise<void> {
  const told = options.protocol === undefined ? undefined : tableNamed(options.protocol);
  const messages = (await readOctets(words)).flatMap(findMessages);
  if (messages.length === 0) throw new UserError('These packets carry no M2UA, M3UA or SUA message.');
  const choose = told ? () => ({ table: told, note: '' }) : chooser(messages);
  let faulty = 0;
  const blocks = messages.map((message, index) => {
    const { table, note } = choose(message);
    const { lines, valid } = render(table, message.bytes);
    if (!valid) faulty++;
    const number = messages.length > 1 ? `Message ${index + 1}: ` : '';
    return number + [...lines, ...(note ? [`  ${note}`] : [])].map(printable).join('\n');
  });
  if (messages.length > 1) blocks.push(`${messages.length} messages, ${faulty} with defects.`);
  process.stdout.write(`${blocks.join('\n\n')}\n`);
  process.exitCode = faulty > 0 ? 1 : 0;
}

/** Adds `sigspec decode`. */
export function register(program: Command): void {
  program
    .command('decode')
    .description('show the fields and defects of messages given as hex')
    .argument('[hex...]', 'hex as Wireshark, tcpdump or C source gives it, or a file of it; - or nothing reads stdin')
    .option('--protocol <name>', `${alternatives(Object.keys(TABLES))} (default: the one that fits best)`)
    .addHelpText(
      'after',
      '\nExit status: 0 if every message is valid, 1 if one has a defect, 2 if the input cannot be read.' +
        '\n\nExample:\n  sigspec decode 01000301 00000010 00110008 00000001',
    )
    .action(run);
}
