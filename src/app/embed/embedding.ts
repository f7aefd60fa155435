import type { Pane } from '../state/view.ts';

/** The names in `?embed=`, in the order in which the panes stand. */
export const EMBEDDABLE_PANES = ['guide', 'source', 'pipeline', 'output', 'ir', 'graph', 'problems'] as const;
export const USUAL_PANES: readonly Pane[] = ['guide', 'source', 'pipeline', 'output'];

const parameters = new URLSearchParams(location.search);

/** In someone else's page, nothing of the visitor's is read or saved. */
export const isEmbedded: boolean = parameters.has('embed') || window.self !== window.top;

const askedFor = parameters.get('embed')?.split(',').filter(Boolean);
const known = EMBEDDABLE_PANES.filter((pane) => askedFor?.includes(pane));

/** Absent: the whole page, with its header. */
export const embeddedPanes: readonly Pane[] | undefined = askedFor && (known.length > 0 ? known : USUAL_PANES);

export const unknownPaneNames: readonly string[] =
  askedFor?.filter((name) => !known.some((pane) => pane === name)) ?? [];

/** The theme that the host page asks for, to match its own. */
export const embeddedTheme = (['light', 'dark'] as const).find(
  (theme) => isEmbedded && parameters.get('theme') === theme,
);

/** The address of the whole page, with no workspace. */
export const getPageAddress = (): string => location.href.replace(/[?#].*/s, '');
