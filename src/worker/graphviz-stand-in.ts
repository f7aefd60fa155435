// The build gives d3-graphviz this in place of its own copy of Graphviz, which would freeze the page as it runs.
// The layouts come from graphviz.worker.ts.

const graphviz = { layout: (): string => '', version: (): string => '' };

export const Graphviz = { load: (): Promise<typeof graphviz> => Promise.resolve(graphviz) };
