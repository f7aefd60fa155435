/** The fewest insertions, deletions, changes and swaps of neighbours that turn one word into the other. */
function editDistance(a: string, b: string): number {
  let twoAbove: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 1; row <= a.length; row++) {
    const current = [row];
    for (let column = 1; column <= b.length; column++) {
      const swapped = a[row - 1] === b[column - 2] && a[row - 2] === b[column - 1];
      current[column] = Math.min(
        (above[column] ?? 0) + 1,
        (current[column - 1] ?? 0) + 1,
        (above[column - 1] ?? 0) + (a[row - 1] === b[column - 1] ? 0 : 1),
        swapped ? (twoAbove[column - 2] ?? Infinity) + 1 : Infinity,
      );
    }
    [twoAbove, above] = [above, current];
  }
  return above[b.length] ?? 0;
}

/** The choice that `word` is most likely a misspelling of, whatever their letter case. */
export function findClosest(
  word: string,
  choices: Iterable<string>,
  mostEdits = Math.ceil(word.length / 3),
): string | undefined {
  let best: string | undefined;
  let fewest = mostEdits + 1;
  for (const choice of choices) {
    if (Math.abs(choice.length - word.length) >= fewest) continue;
    const edits = editDistance(word.toLowerCase(), choice.toLowerCase());
    if (edits < fewest) [best, fewest] = [choice, edits];
  }
  return best;
}

/** A question to put after a sentence about an unknown word, or nothing. */
export function suggest(word: string, choices: Iterable<string>): string {
  const closest = findClosest(word, choices);
  return closest === undefined ? '' : ` Did you mean \`${closest}\`?`;
}
