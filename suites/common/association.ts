// Loss and restart of an association: sections 4.3.1 and 4.3.3.
import { purpose, Status, type Context, type Peer, type Purpose } from '../kit.js';
import { comeBack, EACH_ENDING, ENDINGS, lose, needsFor } from './association-steps.js';
import { ask, askFirst, credit, proveRequest } from './controls.js';
import { expectChange, hasNotified, stateAfter } from './notify-steps.js';

/** A SUT that reports an active AS says nothing new to the standby if it has yet to see the active ASP go. */
async function neverLeft(context: Context, standby: Peer): Promise<string | undefined> {
  const reports = hasNotified(context, Status.AsActive);
  const silent = (await stateAfter(context, standby, 'ASPAC')) === undefined && standby.state === 'active';
  return reports && silent ? 'nor did "AS-Active" when the standby took over, so the AS had stayed active' : undefined;
}

export const association: Purpose[] = EACH_ENDING.flatMap((ending) => [
  ...(['down', 'inactive', 'active'] as const).map((state) =>
    purpose({
      id: `association/${ending}-while-${state}`,
      summary: `When the association of an ASP that is ${state} ${ENDINGS[ending]}, the ASP comes ${state === 'active' ? 'up and goes active as it did the first time' : 'up on the next one'}, with no Error.`,
      covers: ['lost-association-takes-asp-down', 'termination-by-shutdown-alone'],
      symptoms: state === 'active' ? ['asp-up-acknowledged', 'error-answers-an-error-event'] : [],
      needs: needsFor(ending),
      async run(context) {
        const { peers, exchange, config, check } = context;
        await proveRequest(context, 'ASPUP');
        const old = await peers[state]();
        await lose(context, old, ending);
        const notifies = config.topology.configured && hasNotified(context, Status.AsActive);
        const asp = await comeBack(context, old, ending);
        await ask(asp, 'ASPUP', {}, 'asp-up-acknowledged');
        await asp.alive();
        const observed = asp.take('ERR');
        if (observed) return check(false, 'The SUT kept a state from the earlier association', { observed });
        if (state !== 'active') return;
        await ask(asp, 'ASPAC', {}, 'asp-active-acknowledged');
        if (notifies) await asp.expect('NTFY', { status: Status.AsActive }, { because: 'as-state-change-notified' });
        // That no Error came shows something only of a SUT that does send one to an active ASP.
        const objects = await exchange.setup(() => {
          asp.send('ASPUP');
          return asp.maybe('ERR');
        });
        if (objects) credit(context);
      },
    }),
  ),
  purpose({
    id: `association/${ending}-makes-as-pending`,
    summary: `When the association of the active ASP ${ENDINGS[ending]}, a standby ASP is told that the AS is pending, and can take over.`,
    covers: ['lost-association-takes-asp-down', 'as-pending-notified'],
    needs: { ...needsFor(ending), asps: 2 },
    async run(context) {
      const active = await context.peers.active();
      const standby = await context.peers.inactive();
      await lose(context, active, ending);
      if (ending === 'restart') await comeBack(context, active, ending);
      if (await expectChange(context, standby, Status.AsPending, () => neverLeft(context, standby)))
        await askFirst(context, standby, 'ASPAC');
    },
  }),
]);
