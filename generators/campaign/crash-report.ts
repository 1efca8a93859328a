// What a SUT's own output says of a fault: a sanitizer's report, an assertion, a panic or a stack trace.
import { printable } from '../../harness/support/text.js';

export interface CrashReport {
  /** Its first line, without what differs from run to run. */
  headline: string;
  /** Equal for reports of one fault: the top frames, or else the place. Absent if the report has neither. */
  signature?: string;
}

interface Format {
  /** Matches the first line. The first group is the headline. */
  start: RegExp;
  /** The frames in the lines that follow, the innermost first. */
  frames?(lines: readonly string[]): string[];
  /** The place in the code, if the first line has it. */
  place?: RegExp;
  /** A process may print this and go on, so it explains a death only if it is the last thing said. */
  survivable?: boolean;
  /** Without frames it is an ordinary line of a log. */
  needsFrames?: boolean;
}

const TOP_FRAMES = 3;
const MAX_HEADLINE = 200;
const MAX_LINE = 1000;
/** How many other lines may follow a survivable report. */
const MAX_AFTER = 3;
/** The frames that every report of a kind has on top. */
const RUNTIME =
  /^(__(a|ub|m|t|l|hwa)san|__sanitizer|_*interceptor|__GI_|__assert|__libc|__pthread_kill|(g?raise|abort|panic)\b|runtime[./]|javax?\.|jdk\.|sun\.)|\blib(c|asan)\.so/;
// eslint-disable-next-line no-control-regex
const COLOUR = /\x1b\[[\d;]*m/g;

/** The first run of lines that match, as their first groups. */
function firstRun(lines: readonly string[], pattern: RegExp): string[] {
  const frames = lines.map((line) => pattern.exec(line)?.[1]);
  const start = frames.findIndex((frame) => frame !== undefined);
  const end = frames.indexOf(undefined, start);
  return start < 0 ? [] : (frames.slice(start, end < 0 ? undefined : end) as string[]);
}

function nativeFrames(lines: readonly string[]): string[] {
  return firstRun(lines, /^\s*#\d+ +(?:0x[0-9a-f]+ +)?(?:in )?(.*)/);
}

/** Those of the root cause, where the trace has a chain of them. */
function javaFrames(lines: readonly string[]): string[] {
  const end = lines.findIndex((line) => !/^(\s|Caused by: )/.test(line));
  const trace = lines.slice(0, end < 0 ? undefined : end);
  const root = trace.findLastIndex((line) => line.startsWith('Caused by: '));
  return firstRun(trace.slice(root + 1), /^\s+at (?:[\w.@-]+\/(?=[\w.$]+\())?(.+)/);
}

/** Each is a line with the function, and one with its file. */
function goFrames(lines: readonly string[]): string[] {
  const stack = lines.slice(lines.findIndex((line) => line.startsWith('goroutine ')) + 1);
  return stack.flatMap((line, index) => {
    const file = /^\t(\S+:\d+)/.exec(line)?.[1];
    return file ? `${stack[index - 1]?.replace(/\([^(]*\)$/, '')} ${file}` : [];
  });
}

const SANITIZER: Format = { start: /(?:ERROR|WARNING): (\w+Sanitizer: .*)/, frames: nativeFrames };
const UNDEFINED_BEHAVIOUR: Format = { start: /(\S+: runtime error: .*)/, place: /^\S+/, survivable: true };

const FORMATS: readonly Format[] = [
  { start: /^((?:panic|fatal error): .*)/, frames: goFrames },
  SANITIZER,
  UNDEFINED_BEHAVIOUR,
  { start: /(\S+:\d+: .*Assertion .* failed\.?)/, place: /.*/ },
  { start: /\b(assert(?:ion)? fail(?:ed|ure)\b.*)/i, place: /.*/ },
  { start: /(thread '.*' .*panicked at .*)/, place: /\S+:\d+:\d+/ },
  { start: /(\*\*\* .* detected \*\*\*.*|terminate called .*|(?:free|malloc)\(\): .*|double free or corruption.*)/ },
  {
    start: /^(?!\s|Caused by: )(?:.*?[\s:])??((?:Exception in thread ".*" )?[\w.$]*(?:Exception|Error)(?:[: ].*)?)$/,
    frames: javaFrames,
    survivable: true,
    needsFrames: true,
  },
];

function linesOf(output: string): string[] {
  return output.split(/\r?\n/).map((line) => line.replace(COLOUR, '').slice(0, MAX_LINE));
}

function reportAt(lines: readonly string[], at: number, format: Format): CrashReport | undefined {
  const first = format.start.exec(lines[at] ?? '')?.[1];
  if (first === undefined) return undefined;
  const frames = format.frames?.(lines.slice(at + 1)) ?? [];
  if (format.needsFrames && frames.length === 0) return undefined;
  const steady = first.replace(/ (on (unknown )?address|at pc|\(pc|\(pid=).*/, '').replace(/0x[0-9a-f]{8,}/gi, '0x...');
  const own = frames.filter((frame) => !RUNTIME.test(frame));
  const signature = (own.length > 0 ? own : frames).slice(0, TOP_FRAMES).join(' < ') || format.place?.exec(steady)?.[0];
  return { headline: printable(steady.trim().slice(0, MAX_HEADLINE)), signature };
}

/** The last report in the output of a SUT that has crashed or hung. */
export function lastReport(output: string): CrashReport | undefined {
  const lines = linesOf(output);
  let after = 0;
  for (let at = lines.length - 1; at >= 0; at--) {
    for (const format of FORMATS) {
      const report = format.survivable && after > MAX_AFTER ? undefined : reportAt(lines, at, format);
      if (report) return report;
    }
    if (!/^(\s|$|Caused by: |SUMMARY: |\[actions\.start )/.test(lines[at] ?? '')) after++;
  }
  return undefined;
}

/** Where the first line that starts a sanitizer's report is, or -1. */
export function sanitizerStart(output: string): number {
  const at = output.search(/(?:ERROR|WARNING): \w+Sanitizer: |:\d+: runtime error: |\d\): runtime error: /);
  return at < 0 ? at : output.lastIndexOf('\n', at) + 1;
}

/** The reports of sanitizers in some output. One is `whole` once all that its signature needs has come. */
export function sanitizerReports(output: string): (CrashReport & { whole: boolean })[] {
  const lines = linesOf(output).slice(0, -1);
  const summarized = lines.findLastIndex((line) => line.includes('SUMMARY: '));
  return lines.flatMap((_, at) =>
    [SANITIZER, UNDEFINED_BEHAVIOUR].flatMap((format) => {
      const report = reportAt(lines, at, format);
      return report ? { ...report, whole: format !== SANITIZER || summarized > at } : [];
    }),
  );
}
