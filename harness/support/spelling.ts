/** A name without what people vary: letter case, spaces, dashes and underscores. */
export function fold(name: string): string {
  return name.toLowerCase().replace(/[\s_-]/g, '');
}

/** Edits that turn one word into the other; swapping two neighbours is one edit. */
function distance(a: string, b: string): number {
  let [older, above] = [[] as number[], Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? (older[j - 2] ?? Infinity) + 1 : Infinity;
      const replaced = (above[j - 1] ?? 0) + (a[i - 1] === b[j - 1] ? 0 : 1);
      row.push(Math.min((above[j] ?? 0) + 1, (row[j - 1] ?? 0) + 1, replaced, swapped));
    }
    [older, above] = [above, row];
  }
  return above[b.length] ?? 0;
}

/** The candidate most like `word`, and whether it is close enough to be what was meant. */
export function nearest(word: string, candidates: readonly string[]): { name: string; close: boolean } | undefined {
  const folded = fold(word.slice(0, 64));
  const scored = candidates.map((name) => {
    const other = fold(name);
    const part = Math.min(folded.length, other.length) >= 3 && (other.includes(folded) || folded.includes(other));
    const score = distance(folded, other) / Math.max(folded.length, other.length);
    return { name, score: part ? score / 2 : score };
  });
  const [best] = scored.sort((a, b) => a.score - b.score);
  return best && { name: best.name, close: best.score <= 0.5 };
}

/** `a, b or c` */
export function alternatives(names: readonly string[]): string {
  return names.length < 2 ? names.join('') : `${names.slice(0, -1).join(', ')} or ${names.at(-1)}`;
}
