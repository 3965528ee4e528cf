/** The colours of series. shared/tokens.css defines them. */

const SERIES_COLOURS = 9;
/** The index of the one that is grey. */
export const GREY = 5;

/** They repeat. */
export const seriesColour = (index: number) => `var(--lw-series-${index % SERIES_COLOURS})`;
