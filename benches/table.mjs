// Markdown tables of timings. A timing is absent where there is no baseline, and has no time if it was refused.

const ABSENT = '–';

export const figure = (value) => Number(value.toPrecision(2)).toLocaleString('en', { maximumSignificantDigits: 2 });
export const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);

export function heading(title, ...columns) {
  console.log(`\n${title}\n`);
  row(...columns);
  row(...columns.map(() => '---'));
}

function time(timing, unit) {
  if (!timing) return ABSENT;
  return timing.ms === undefined ? 'refused' : `${timing.capped ? '> ' : ''}${figure(timing.ms / unit)}`;
}

export const seconds = (timing) => time(timing, 1000);
export const milliseconds = (timing) => time(timing, 1);
export const errorOf = (timing) => timing?.error?.toExponential(0) ?? ABSENT;
export const megabytesOf = ({ megabytes }) => (megabytes ? figure(megabytes) : ABSENT);

/** How many times faster `now` is. If one of the two was stopped at the cap, that is a bound. */
export function gain(before, now) {
  if (!before?.ms || !now.ms || (before.capped && now.capped)) return ABSENT;
  return `${before.capped ? '> ' : now.capped ? '< ' : ''}${figure(before.ms / now.ms)}`;
}
