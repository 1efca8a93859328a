// One mistake at a time in a right profile: no run blames the reference for it, and `doctor` names the key.
// SIGSPEC_SAMPLE=all makes every kind of mistake in every protocol and role, in place of a sample.
import { describe, expect, test } from 'vitest';
import { examineFully } from '../../harness/doctor/examine.js';
import { profileSchema } from '../../harness/profile/schema.js';
import { runSuite } from '../../harness/runner/run.js';
import { pathText } from '../../harness/support/yaml-input.js';
import { Supervisor } from '../../harness/sut/supervisor.js';
import { jsonSchemaOf } from '../../scripts/write-schemas.js';
import { suite } from '../../suites/index.js';
import { mistakesIn, rightProfiles, sutFor, type Mistake } from './mistakes.js';
import { sample } from '../sample.js';

/** The SUT soundly refuses these, and a run stops. */
const REFUSED = [
  /routingContext|interfaceIds wrong|trafficMode/,
  /^\w+ asp .*asps\[\]\.id/,
  /blocked left out|^(m2ua sgp|m3ua sgp|\w+ ipsp) features.registration claimed/,
  /^m3ua sgp (protocol|networkAppearance wrong|applicationServers\[\]\.pointCode)/,
];

/**
 * The profile gives its word that the SUT does or refuses something, and cases hold the SUT to that. A wrong word and
 * a fault are the same messages, so the finding stands, and the run says which key it rests on.
 */
const WORD = [
  /timers\.\w+ wrong/,
  /features\.(heartbeat|retransmission|audit|aspIdRequired|labels|reassembly|congestionLevels|messagePriority) claimed/,
  /features\.(upWhileBlocked denied|doubleExchange|ttc)/,
  /blocked claimed/,
  /destinations\[\]/,
  // The SUT drops traffic for another address, knows an IPSP only by its port, or has no route between its ASes.
  /sua asp applicationServers\[\]\.pointCode|ipsp .*localPort|sua sgp features.relay claimed/,
  /registration\.(dynamic|change|capacity|unsupported|keys)/,
  // Only the cases about what one role does and the other does not can tell them apart.
  /(m3ua|sua) (sgp|ipsp) role/,
];

/** The messages of `doctor` are the same with the mistake as without. */
const UNSEEN = [
  // The reference takes any traffic, and knows an ASP by either its port or its identifier.
  /^\S+ \S+ pointCode/,
  /^\w+ asp (applicationServers\[\]\.(pointCode|ssn)|networkAppearance|destinations)/,
  /^(sua \w+|m3ua sgp) networkIndicator|^sua \w+ (networkAppearance|applicationServers\[\]\.ssn)/,
  /(sgp|ipsp) applicationServers\[\]\.asps\[\]\.(id|localPort)/,
  /^(m2ua|sua) .*minActive/,
  /(m3ua|sua) (sgp|ipsp) role/,
  /unavailable, wrong pointCode|ipsp destinations/,
  // These take minutes, change the SUT for good, or need a case of their own.
  /timers\.ia[sr]|registration\.(change|capacity|unsupported)|not permanent|m2ua sgp .*not accepted/,
  // Where its profile leaves these out the reference has them, so the claim is true.
  /features\.class[23] claimed|sua sgp features.registration claimed/,
  // Only a registration could show it, and the reference takes one without.
  /networkAppearance left out/,
  // An ASP need not ask for every link of its AS.
  /asp .*one too many/,
  /features\.(class1|reassembly|labels|liveLink|congestionLevels|messagePriority)/,
  // It shows an option only when it has cause to.
  /features\.heartbeat denied|asp features\.(registration|severalGateways denied)|features.relay claimed/,
];

const titleOf = ({ right, kind }: Mistake) => `${right.protocol} ${right.role} ${kind}`;
const isAmong = (patterns: RegExp[], mistake: Mistake) => patterns.some((pattern) => pattern.test(titleOf(mistake)));

/** Of each kind in each column, the first that the profiles allow. */
const mistakes = [
  ...new Map(
    rightProfiles
      .flatMap(mistakesIn)
      .reverse()
      .map((each) => [titleOf(each), each]),
  ).values(),
].reverse();

async function examine({ right, wrong }: Pick<Mistake, 'right' | 'wrong'>) {
  const sut = sutFor(right, wrong);
  return examineFully(new Supervisor(sut), { catalogue: suite.catalogue(wrong.protocol) }).finally(() => sut.close());
}

test('every key that describes the SUT has a mistake', () => {
  const leaves = ({ properties, items }, path: string): string[] =>
    properties
      ? Object.entries(properties).flatMap(([key, value]) => leaves(value, path ? `${path}.${key}` : key))
      : items?.properties
        ? leaves(items, `${path}[]`)
        : [path];
  const aboutSigspec =
    /^(\$schema|version|name|system|lab|patience|actions|pointCodeFormat|ownRoutingContext|timers\.ta)\b/;
  // Associations in memory have a port and nothing else, and a key to register is one value with its treatment.
  const asOne =
    /^(transport\.(kind|stack|host|localHost|udpPort|localUdpPort)|registration\.keys|destinations|unassignedAsp)\b/;
  const keys = leaves(jsonSchemaOf(profileSchema), '').filter((key) => !aboutSigspec.test(key) && !asOne.test(key));
  const made = mistakes.map(({ kind }) => kind.split(' ')[0]);
  expect(keys.length).toBeGreaterThan(40);
  expect(keys.filter((key) => !made.includes(key))).toEqual([]);
});

test.for(sample(rightProfiles, 8))('doctor agrees with the right profile of $protocol $role: $name', async (right) => {
  const chart = await examine({ right, wrong: right });
  expect(chart.disagreements).toEqual([]);
  expect(chart.confirmed.length).toBeGreaterThan(2);
});

describe.each(sample(mistakes, 10).map((each) => [titleOf(each), each] as const))('%s', (_, mistake) => {
  const { key, kind, right, wrong } = mistake;

  test.skipIf(isAmong(UNSEEN, mistake))('doctor names the key', async () => {
    const { disagreements, undeclared } = await examine(mistake);
    const named = [...disagreements, ...(kind.endsWith('left out') ? undeclared : [])].map(({ path }) =>
      pathText(path),
    );
    // A SUT that cannot be reached does not say which part of its address is wrong.
    if (key.startsWith('transport')) named.push(disagreements[0]?.text ?? '');
    expect(named.join(' ')).toContain(key);
  });

  test('a run does not blame the reference for it', async () => {
    const run = await runSuite(sutFor(right, wrong), suite, { exclude: ['tour'] });
    const blamed = run.cases.flatMap(({ id, findings }) =>
      findings.map(({ requirement, message }) => `${id} ${requirement}: ${message}`),
    );
    expect(run.cases.filter(({ verdict }) => verdict === 'error')).toEqual([]);
    if (isAmong(REFUSED, mistake)) expect(run.stopReason).toContain(key);
    if (!isAmong(WORD, mistake)) expect(blamed).toEqual([]);
    else if (blamed.length > 0)
      expect(run.notes?.join('\n') ?? '', blamed.join('\n')).toContain(key.replace(/\[\d+\](\.is)?$/, ''));
  });
});
