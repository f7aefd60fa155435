/** A new name follows an old one in capitals, where the option spells both in lower case and so states no wish. */
export function spellLike(word: { readonly name: string }, oldName: string, newName: string): string {
  const isIndifferent = oldName + newName === (oldName + newName).toLowerCase();
  return isIndifferent && word.name === word.name.toUpperCase() ? newName.toUpperCase() : newName;
}
