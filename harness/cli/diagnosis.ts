// What `sigspec doctor` prints.
import { stringify } from 'yaml';
import type { Diagnosis, Suggestion } from '../runner/doctor.js';
import { formatDuration, printable, shellQuote } from '../support/text.js';
import { isMapping } from '../support/values.js';
import { pathText } from '../support/yaml-input.js';

const flow = (value: unknown): string =>
  stringify(value, { collectionStyle: 'flow', lineWidth: 0 }).trim().replace(/\[ /g, '[').replace(/ \]/g, ']');

/** One document, in which each top-level key stands once. */
export function suggestionsYaml(suggestions: readonly Suggestion[]): string[] {
  const sections = new Map<string, string[]>();
  for (const { keys, gain, remark } of suggestions) {
    for (const [index, [key, value]] of Object.entries(keys).entries()) {
      const entries = Array.isArray(value)
        ? value.map((item) => `  - ${flow(item)}`)
        : isMapping(value) && Object.entries(value).map(([name, item]) => `  ${name}: ${flow(item)}`);
      const [first, ...rest] = entries || [`${key}: ${flow(value)}`];
      const lines = sections.get(key) ?? (entries ? [`${key}:`] : []);
      sections.set(key, [
        ...lines,
        `${(first ?? '').padEnd(32)} # ${index === 0 ? `+${gain}:` : 'with it:'} ${remark}`,
        ...rest,
      ]);
    }
  }
  return [...sections.values()].flat();
}

function section(heading: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : ['', heading, ...lines.map((line) => `  ${printable(line)}`)];
}

function timing({ chart: { roundTrip, profile } }: Diagnosis): string[] {
  if (roundTrip === undefined) return [];
  const tight = roundTrip * 2 > profile.patience.silence ? ', which is long beside patience.silence: raise that' : '';
  return [`a round trip takes ${roundTrip < 1 ? 'under 1 ms' : formatDuration(roundTrip)}${tight}`];
}

function conclusion({ agrees, chart: { disagreements, death } }: Diagnosis, file: string): string {
  if (agrees) return `The profile and the SUT agree. Next: sigspec run ${shellQuote(file)}`;
  if (disagreements.length === 0 && death)
    return `The check could not be finished. \`sigspec run ${shellQuote(file)}\` reports the ${death.kind}.`;
  return `The profile and the SUT disagree on ${disagreements.length} ${disagreements.length === 1 ? 'key' : 'keys'}.`;
}

export function diagnosisText(diagnosis: Diagnosis, file: string): string {
  const { chart, target, requirements, suggestions } = diagnosis;
  const { name, protocol, role } = chart.profile;
  const { death } = chart;
  const keys = (refused: boolean): string[] =>
    chart.disagreements.filter((each) => each.refused === refused).map((each) => chart.line(each));
  const covered = `The cases that this profile lets run cover ${requirements.covered} of ${requirements.total} requirements.`;
  const lines = [
    printable(`${name}: ${protocol.toUpperCase()} ${role.toUpperCase()}, ${target}`),
    ...section('Works:', [...new Set(chart.confirmed), ...timing(diagnosis)]),
    ...section('Not checked, or odd:', chart.remarks),
    ...section(
      'The SUT failed on sound messages:',
      death ? [death.message, ...(death.log?.trim().split('\n').slice(-5) ?? [])] : [],
    ),
    ...section('The SUT refuses these keys, and `run` would stop:', keys(true)),
    ...section('These keys disagree with the SUT. Where a key is right, the SUT is at fault:', keys(false)),
    ...section(
      'The SUT showed what the profile leaves out:',
      chart.undeclared.map(
        ({ path, value, evidence }) => `${`${pathText(path)}: ${flow(value)}`.padEnd(40)} # ${evidence}`,
      ),
    ),
    ...(chart.confirmed.length > 0 ? ['', covered] : []),
    ...(suggestions.length > 0
      ? [
          'These would bring in the most. Merge them into the profile, with your own values:',
          '',
          ...suggestionsYaml(suggestions),
        ]
      : []),
    '',
    printable(conclusion(diagnosis, file)),
  ];
  return `${lines.join('\n')}\n`;
}
