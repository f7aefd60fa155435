/** Beside its button, a tall popover has the whole height of the page. A phone has no room there. */
export function placeBeside<Side extends string>(side: Side): Side | 'bottom' {
  return innerWidth < 600 ? 'bottom' : side;
}
