// What the exchanges of one case of the tour share.
import type { Context, Purpose } from '../kit.js';
import type { Journal } from './journal.js';
import type { Edge, Model, Place } from './model.js';
import { Walker } from './walker.js';

/** The requirement that gives a case of the tour to every protocol and role. */
export const ANY_ROLE = 'message-fits-state-and-role';

export class Stage {
  constructor(
    readonly id: string,
    readonly scene: string,
    readonly model: Model,
    readonly journal: Journal,
  ) {}

  /** A way that avoids the steps which have gone wrong. */
  route(from: Place, to: Place): Edge[] | undefined {
    const { model, journal, scene } = this;
    return (
      model.route(from, to, (edge) => !journal.isShunned(scene, edge)) ??
      model.route(from, to, (edge) => !journal.isClosed(scene, edge))
    );
  }

  /** One exchange, for the runner. */
  exchange(walk: (walker: Walker, context: Context) => Promise<void>): Purpose {
    return {
      id: this.id,
      summary: '',
      covers: [ANY_ROLE],
      run: async (context) => {
        const walker = new Walker(context, this.model, (requirement) => this.journal.knows(requirement));
        await walker.open();
        await walk(walker, context);
        walker.close();
      },
    };
  }
}
