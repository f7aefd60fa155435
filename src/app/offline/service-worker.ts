import { cleanupOutdatedCaches, precacheAndRoute, type PrecacheEntry } from 'workbox-precaching';

// The project's types are those of a page.
declare const self: EventTarget & {
  /** The build puts the list of the site's files here. */
  readonly __WB_MANIFEST: PrecacheEntry[];
  readonly clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
};

cleanupOutdatedCaches();
precacheAndRoute(self.__WB_MANIFEST, { ignoreURLParametersMatching: [/./] });

// The tab of the first visit may go offline before it has loaded the graph or a lesson.
self.addEventListener('activate', () => void self.clients.claim());
// A new version waits until a page asks for it, since taking over removes the files that open pages still need.
self.addEventListener('message', (event) => {
  if ((event as MessageEvent).data === 'take-over') void self.skipWaiting();
});
