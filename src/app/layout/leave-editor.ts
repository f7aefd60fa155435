/** Tab indents in an editor, which would trap whoever has no pointer. After Escape, it moves the focus instead. */
export function leaveEditorsOnEscapeTab(): void {
  let followsEscape = false;
  function handleKey(event: KeyboardEvent): void {
    if (event.key === 'Shift') return;
    const isInEditor = event.target instanceof Element && event.target.closest('.editor-host') !== null;
    // Monaco then never hears of the key, and the browser does as it would anywhere else.
    if (isInEditor && followsEscape && event.key === 'Tab') event.stopPropagation();
    followsEscape = isInEditor && event.key === 'Escape';
  }
  addEventListener('keydown', handleKey, { capture: true });
  addEventListener('pointerdown', () => (followsEscape = false), { capture: true });
}
