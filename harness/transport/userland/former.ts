/** How many ended associations a wire remembers. */
const REMEMBERED = 4096;
/** How long the peer of a vanished association is left to think that it lives. */
const VANISHED_MS = 10_000;

const keyOf = (port: number, tag: number): number => port * 2 ** 32 + tag;

/** The associations that a wire lately had, by our port and tag. */
export class FormerAssociations {
  private readonly silentUntil: Map<number, number> = new Map();

  add(port: number, tag: number, vanished: boolean): void {
    this.silentUntil.set(keyOf(port, tag), vanished ? performance.now() + VANISHED_MS : 0);
    const [oldest] = this.silentUntil.keys();
    if (oldest !== undefined && this.silentUntil.size > REMEMBERED) this.silentUntil.delete(oldest);
  }

  has(port: number, tag: number): boolean {
    return this.silentUntil.has(keyOf(port, tag));
  }

  /** Whether it vanished, so that its packets go unanswered. */
  isSilent(port: number, tag: number): boolean {
    return performance.now() < (this.silentUntil.get(keyOf(port, tag)) ?? 0);
  }
}
