// The side of the control socket that `sigspec act` uses. It loads little, since it starts once for each action.
import { connect } from 'node:net';
import { UserError } from '../support/errors.js';
import { formatDuration } from '../support/text.js';
import { controlPath, isUnattended, MAX_REQUEST, type ControlReply, type ControlRequest } from './control-socket.js';

const PATIENCE_MS = 10_000;
const PREFIX = 'SIGSPEC_';

/** The values of an action in an environment: SIGSPEC_ROUTING_CONTEXT is `routingContext`. */
export function valuesIn(environment: NodeJS.ProcessEnv): ControlRequest['values'] {
  const camelCase = (name: string): string =>
    name.toLowerCase().replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
  return Object.fromEntries(
    Object.entries(environment)
      .filter(([name]) => name.startsWith(PREFIX))
      .map(([name, value]) => [camelCase(name.slice(PREFIX.length)), value]),
  );
}

function replyIn(text: string): ControlReply {
  try {
    return JSON.parse(text) as ControlReply;
  } catch {
    return { error: 'sigspec serve hung up without an answer' };
  }
}

/** Has the `serve` process of a profile's file do an action. Gives what the action prints. */
export async function requestAction(file: string, request: ControlRequest, patience = PATIENCE_MS): Promise<string> {
  const line = `${JSON.stringify(request)}\n`;
  if (line.length > MAX_REQUEST) throw new UserError(`The ${PREFIX}* values are longer than ${MAX_REQUEST} characters`);
  const socket = connect(controlPath(file)).setEncoding('utf8').setTimeout(patience);
  const reply = await new Promise<ControlReply>((resolve) => {
    let text = '';
    socket.on('data', (chunk: string) => (text += chunk));
    socket.on('end', () => resolve(replyIn(text)));
    socket.on('timeout', () => resolve({ error: `sigspec serve did not answer within ${formatDuration(patience)}` }));
    socket.on('error', (error) =>
      resolve({
        error: isUnattended(error)
          ? `Nothing serves ${file}: start sigspec serve with that file, as the same user and with the same TMPDIR`
          : `Cannot reach sigspec serve: ${error.message}`,
      }),
    );
    socket.write(line);
  });
  socket.destroy();
  if ('error' in reply) throw new UserError(reply.error);
  return reply.output;
}
