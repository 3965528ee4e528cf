import { css } from 'lit';
import { numberStyles } from '../../views/number.ts';
import { sliderStyles } from '../../widget/slider.ts';

export const lessonStyles = css`
  ${numberStyles}
  ${sliderStyles}
  :host {
    --lw-plot-font-size: 0.92em;
    display: grid;
    grid-template:
      'text figure' auto
      'controls figure' 1fr
      'questions questions' auto / minmax(0, 25em) minmax(0, 1fr);
    gap: 0.8em 2.2em;
  }
  .text {
    grid-area: text;
  }
  p {
    margin: 0 0 0.6em;
  }
  .text p:last-child {
    margin: 0;
  }
  .solute {
    color: light-dark(#b34d00, var(--lw-solute));
  }
  .vacancy {
    color: var(--lw-vacancy);
  }
  [role='alert'] {
    color: var(--lw-danger);
  }

  .controls {
    display: flex;
    flex-direction: column;
    gap: 0.6em;
    grid-area: controls;
    align-self: start;
    padding: 0.8em 1em;
    border-radius: var(--lw-radius);
    background: var(--lw-sunken);
  }
  .choice {
    display: flex;
    flex: auto;
    gap: 0.4em;
  }
  button,
  select {
    flex: 1 1 auto;
    padding: 0.35em 0.7em;
    border: 1px solid var(--lw-edge);
    border-radius: 0.45em;
    background: var(--lw-surface);
    color: inherit;
    font: inherit;
    cursor: pointer;
  }
  button:disabled {
    opacity: 0.5;
    cursor: default;
  }
  button[aria-pressed='true'] {
    border-color: var(--lw-accent);
    background: var(--lw-accent);
    color: var(--lw-on-accent);
  }
  lattice-walk {
    margin: 0;
  }
  lattice-walk::part(frame) {
    gap: 0.3em;
    padding: 0;
    border: 0;
  }
  lattice-walk::part(title),
  lattice-walk::part(source),
  .panels lattice-walk::part(footer) {
    display: none;
  }
  lattice-walk::part(values) {
    gap: 0.3em 1.3em;
  }
  lattice-walk::part(sliders) {
    order: -1;
    font-size: 1em;
  }
  .panels lattice-walk::part(figure) {
    flex-basis: 0;
  }

  figure {
    display: flex;
    flex-direction: column;
    gap: 0.3em;
    grid-area: figure;
    margin: 0;
  }
  .panels {
    display: grid;
    flex: 1 0 28em;
    gap: 0.6em 1.4em;
    grid-auto-columns: minmax(0, 1fr);
    grid-auto-rows: minmax(0, 1fr);
  }
  .panels > * {
    height: auto;
    min-height: 0;
  }
  figcaption {
    color: var(--lw-muted);
    font-size: 0.72em;
    text-align: right;
  }

  .questions {
    display: grid;
    grid-area: questions;
    grid-template-columns: repeat(auto-fit, minmax(min(22em, 100%), 1fr));
    align-items: start;
    gap: 0.6em 1.2em;
  }
  details {
    border: 1px solid var(--lw-line);
    border-radius: var(--lw-radius);
    scroll-margin: 1em;
  }
  summary {
    display: flex;
    justify-content: space-between;
    gap: 1em;
    padding: 0.6em 1em;
    font-weight: 550;
    list-style: none;
    cursor: pointer;
  }
  summary::after {
    content: 'Answer';
    color: var(--lw-accent);
    font-weight: normal;
  }
  [open] summary::after {
    content: 'Hide';
  }
  details p {
    padding: 0 1em 0.1em;
  }

  @media (max-width: 60rem) {
    :host {
      --lw-plot-font-size: 0.82em;
      grid-template: 'text' 'controls' 'figure' 'questions' / minmax(0, 1fr);
    }
    /* One panel under another, however a lesson arranges them on a wide screen. */
    figure > .panels {
      display: flex;
      flex: none;
      flex-direction: column;
    }
    figure > .panels > * {
      height: 21em;
    }
  }
`;

/** A paragraph at the foot of a drawing, whose numbers change as it moves. */
export const captionStyles = css`
  p {
    position: absolute;
    inset: auto 0 0;
    margin: 0;
    text-align: center;
    font-variant-numeric: tabular-nums;
  }
`;
