import { css, unsafeCSS } from 'lit';
import tokens from '../shared/tokens.css?inline';
import { numberStyles } from '../views/number.ts';
import { sliderStyles } from './slider.ts';

export const widgetStyles = [
  unsafeCSS(tokens),
  numberStyles,
  sliderStyles,
  css`
    :host {
      --lw-text: currentColor;
      display: block;
      box-sizing: border-box;
      min-width: 0;
      margin-block: 1em;
    }
    :host([hidden]) {
      display: none;
    }
    .frame {
      display: flex;
      flex-direction: column;
      gap: 0.7em;
      box-sizing: border-box;
      height: 100%;
      padding: 0.9em 1em 0.7em;
      border: 1px solid var(--lw-line);
      border-radius: var(--lw-radius);
      line-height: 1.35;
      text-align: start;
    }
    @media print {
      :host {
        break-inside: avoid;
      }
      .scroller.scroller {
        max-height: none;
      }
    }
    .light {
      color-scheme: light;
    }
    .dark {
      color-scheme: dark;
    }
    /* Its transition tells the element that the page's text colour has changed. */
    .sensor {
      position: absolute;
      transition: color 1ms;
    }
    .title {
      font-weight: 600;
      overflow-wrap: anywhere;
    }
    .busy {
      margin: 0;
      color: var(--lw-muted);
    }
    .stale {
      opacity: 0.45;
    }
    .figure {
      display: grid;
      flex: 1 1 21em;
      min-height: 0;
      place-items: stretch;
    }
    lw-plot,
    lw-member {
      height: auto;
    }
    .waiting {
      min-height: 3.3em;
      place-content: center;
      color: var(--lw-muted);
      text-align: center;
    }
    dl {
      display: flex;
      flex-wrap: wrap;
      gap: 0.5em 2em;
      margin: 0;
    }
    dt,
    th,
    footer {
      color: var(--lw-muted);
      font-size: 0.85em;
    }
    dd {
      margin: 0;
      font-size: 1.3em;
      font-weight: 600;
    }
    .scroller {
      max-height: 24em;
      overflow: auto;
    }
    table {
      width: 100%;
      border-collapse: collapse;
    }
    th,
    td {
      padding: 0.25em 0.7em;
      border-bottom: 1px solid var(--lw-line);
      font-weight: normal;
      text-align: right;
    }
    .sliders {
      display: grid;
      grid-template-columns: repeat(auto-fit, minmax(min(15em, 100%), 1fr));
      gap: 0.5em 1.6em;
      font-size: 0.9em;
    }
    .notice {
      margin: 0;
      padding: 0.4em 0.7em;
      border-radius: 6px;
      background: var(--lw-warning-soft);
      color: var(--lw-warning);
      font-size: 0.85em;
      overflow-wrap: anywhere;
    }
    .notice[role='alert'] {
      background: var(--lw-danger-soft);
      color: var(--lw-danger);
    }
    footer {
      display: flex;
      flex-wrap: wrap;
      justify-content: end;
      gap: 0.2em 1.2em;
    }
    .source {
      flex: 1 1 14em;
      overflow-wrap: anywhere;
    }
    a,
    button {
      padding: 0;
      border: 0;
      background: none;
      color: var(--lw-accent);
      font: inherit;
      text-decoration: underline;
      cursor: pointer;
      align-self: end;
    }
  `,
];
