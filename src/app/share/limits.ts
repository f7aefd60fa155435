/** In characters: a message in Discord, the body of an issue on GitHub, and an address in Chromium. */
export const LINK_LIMITS = { chat: 2000, issue: 65_536, browser: 2 * 2 ** 20 } as const;

/** The name of a saved workspace, which serves where a link is too long. */
export const SAVED_NAME = 'refort-workspace.json';
