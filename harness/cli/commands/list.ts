import type { Command } from 'commander';
import { aliasTable } from '../../../suites/aliases.js';
import { suite } from '../../../suites/index.js';
import { COLUMNS } from '../../../suites/reference-profiles.js';
import { placeText } from '../../../reports/wording.js';
import { PROTOCOL_NAMES, tables, type ProtocolName } from '../../codec/index.js';
import type { Role } from '../../profile/profile.js';
import { levelText } from '../../results/level.js';
import type { Requirement } from '../../results/results.js';
import { casesFor, selector } from '../../runner/select.js';
import { UserError } from '../../support/errors.js';
import { shellQuote } from '../../support/text.js';
import { parseChoice } from '../../support/values.js';
import { repeated } from '../options.js';

interface Options {
  protocol?: ProtocolName;
  role?: Role;
  only?: string[];
  exclude?: string[];
  requirements?: boolean;
  aliases?: boolean;
  json?: boolean;
}

interface ListedCase {
  id: string;
  protocol: ProtocolName;
  role: Role;
  summary: string;
  covers: string[];
  aliases: string[];
}

type ListedRequirement = Requirement & { protocol: ProtocolName; cases: string[] };

function listCases({ protocol: wantedProtocol, role: wantedRole }: Options): ListedCase[] {
  return COLUMNS.filter(
    ([protocol, role]) => (wantedProtocol ?? protocol) === protocol && (wantedRole ?? role) === role,
  ).flatMap(([protocol, role]) =>
    casesFor(suite, protocol, role).map(({ id, summary, covers }) => ({
      id,
      protocol,
      role,
      summary,
      covers: covers.filter((each) => suite.catalogue(protocol).has(each)),
      aliases: suite.aliases(protocol, role, id),
    })),
  );
}

function listRequirements(cases: ListedCase[], protocols: ProtocolName[], role: Role | undefined): ListedRequirement[] {
  return protocols.flatMap((protocol) =>
    [...suite.catalogue(protocol).values()]
      .filter(({ roles }) => !role || roles.includes(role))
      .map((requirement) => {
        const covering = cases.filter((each) => each.protocol === protocol && each.covers.includes(requirement.id));
        return { protocol, ...requirement, cases: [...new Set(covering.map(({ id }) => id))] };
      }),
  );
}

function standing({ cases, everyMessage, unobservable, level }: ListedRequirement): string {
  if (cases.length > 0) return `cases: ${cases.join(', ')}`;
  if (everyMessage) return 'checked on every message';
  return unobservable
    ? `cannot be seen: ${unobservable}`
    : level === 'may'
      ? 'an option, which no case can fail'
      : 'NOT COVERED';
}

function coverage(requirements: ListedRequirement[]): string[] {
  return [...new Set(requirements.map(({ protocol }) => protocol))].map((protocol) => {
    const own = requirements.filter((each) => each.protocol === protocol);
    const covered = own.filter(({ cases, everyMessage }) => cases.length > 0 || everyMessage);
    const unseen = own.filter((each) => each.unobservable && !covered.includes(each));
    return `${protocol.toUpperCase()} (RFC ${tables[protocol].rfc}): ${own.length} requirements, ${covered.length} covered, ${unseen.length} cannot be seen, ${own.length - covered.length - unseen.length} not covered`;
  });
}

function caseLines(cases: ListedCase[]): string[] {
  return cases.flatMap(({ id, protocol, role, summary, aliases }, index) => {
    const previous = cases[index - 1];
    const count = cases.filter((other) => other.protocol === protocol && other.role === role).length;
    const heading =
      previous?.protocol === protocol && previous.role === role
        ? []
        : [`${previous ? '\n' : ''}${protocol.toUpperCase()} ${role.toUpperCase()}: ${count} cases`];
    return [...heading, `  ${id.padEnd(48)} ${summary}${aliases.length > 0 ? ` [${aliases.join(' ')}]` : ''}`];
  });
}

function requirementLines(requirement: ListedRequirement): string {
  const { rfc, section, id, text, basis } = requirement;
  const source = [placeText(requirement), basis && `basis: ${basis}`].filter(Boolean).join('; ');
  return [`RFC ${rfc} ${section}  ${levelText(requirement)}  ${id}`, text, source, standing(requirement)]
    .filter(Boolean)
    .join('\n    ');
}

/** An `--exclude` that matches nothing is most likely a slip, and would otherwise pass unnoticed. */
function filtered<Row>(rows: Row[], namesOf: (row: Row) => string[], { only = [], exclude = [] }: Options): Row[] {
  const idle = exclude.find((pattern) => !rows.map(namesOf).some(selector([pattern])));
  const wanted = selector(only, exclude);
  const left = rows.filter((row) => wanted(namesOf(row)));
  if (idle === undefined && left.length > 0) return left;
  const what = idle === undefined ? '' : ` --exclude ${shellQuote(idle)}`;
  throw new UserError(`Nothing matches${what}. Run \`sigspec list\` without filters to see what there is.`);
}

function list(options: Options): void {
  const all = listCases(options);
  const protocols = [...new Set(all.map(({ protocol }) => protocol))];
  const requirements = listRequirements(all, protocols, options.role);
  const print = (rows: unknown[], lines: () => string[]): void => {
    process.stdout.write(`${options.json ? JSON.stringify(rows, null, 2) : lines().join('\n')}\n`);
  };

  if (options.aliases) {
    const ofRole = protocols
      .flatMap((protocol) => Object.entries(aliasTable(protocol)))
      .filter(([id]) => id.includes(options.role ? `-${options.role}-` : ''));
    const rows = filtered(ofRole, ([id]) => [id], options);
    return print(
      rows.map(([id, alias]) => ({ id, ...alias })),
      () =>
        rows.map(
          ([id, { cases, reason }]) => `${id.padEnd(32)} ${[cases?.join(', '), reason].filter(Boolean).join(': ')}`,
        ),
    );
  }
  if (options.requirements) {
    const rows = filtered(requirements, ({ id }) => [id], options);
    return print(rows, () => [...rows.map(requirementLines), '', ...coverage(requirements)]);
  }
  const cases = filtered(all, ({ id, aliases }) => [id, ...aliases], options);
  print(cases, () => [...caseLines(cases), '', ...coverage(requirements)]);
}

export function register(program: Command): void {
  program
    .command('list')
    .description('list the cases, or the requirements with the cases that cover them')
    .option('--protocol <name>', 'm2ua, m3ua or sua', (text) => parseChoice(text, PROTOCOL_NAMES))
    .option('--role <role>', "the SUT's role: sgp, asp or ipsp", (text) => parseChoice(text, ['sgp', 'asp', 'ipsp']))
    .option('--only <glob>', 'only the ids that match; may be repeated', repeated)
    .option('--exclude <glob>', 'leave out the ids that match; may be repeated', repeated)
    .option('--requirements', 'list requirements and their coverage')
    .option('--aliases', "list other suites' test purposes and the cases that do their work")
    .option('--json', 'print JSON')
    .action(list);
}
