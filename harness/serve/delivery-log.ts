import type { Deliver } from '../reference/effects.js';

/** In characters. Less than a run keeps of a command's output, so that no line is cut there. */
export const MAX_DELIVERED = 1 << 19;

/** What a live node has told its user since it was last asked. When it is full, the oldest lines are forgotten. */
export class DeliveryLog {
  private text = '';

  add({ primitive, values }: Deliver): void {
    const words = [primitive];
    for (const key in values) words.push(`${key}=${values[key]}`);
    this.text += `${words.join(' ')}\n`;
    if (this.text.length > MAX_DELIVERED)
      this.text = this.text.slice(this.text.indexOf('\n', this.text.length - MAX_DELIVERED / 2) + 1);
  }

  /** Empties the log, and gives it as the `delivered` action prints it. */
  take(): string {
    const { text } = this;
    this.text = '';
    return text;
  }
}
