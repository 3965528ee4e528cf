/** The smaller builds of the package, which the Makefile writes. Each has some of its exports. */

declare module '#modules/calculator/latticewalk.js' {
  const latticewalk: typeof import('../../pkg/latticewalk.js');
  export = latticewalk;
}

declare module '#modules/widget/latticewalk.js' {
  const latticewalk: typeof import('../../pkg/latticewalk.js');
  export = latticewalk;
}
