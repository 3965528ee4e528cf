/** `<lw-lessons>`: the frame around a lesson, or with no `lesson` the list of them. */

import { css, html, LitElement, nothing, unsafeCSS } from 'lit';
import { property } from 'lit/decorators.js';
import { html as staticHtml, unsafeStatic } from 'lit/static-html.js';
import tokens from '../shared/tokens.css?inline';
import { define } from '../views/define.ts';
import './anisotropy.ts';
import { LESSONS, type Slug } from './catalogue.ts';
import './channels.ts';
import './correlation.ts';
import './drag.ts';
import './five-frequency.ts';
import './green-function.ts';
import './snoek.ts';
import './structure.ts';

/** Addresses differ between the hosted site and the offline file. */
export interface Links {
  calculator: string;
  /** Without a slug, the list. */
  lesson(slug?: Slug): string;
}

@define('lw-lessons')
export class Lessons extends LitElement {
  @property() lesson?: string;
  @property({ attribute: false }) links!: Links;

  static override styles = [
    unsafeCSS(tokens),
    css`
      :host {
        display: block;
        min-height: 100vh;
        background: var(--lw-surface);
        color: var(--lw-text);
        font-family: var(--lw-font);
        /* Grows with the screen, so that a lesson fills a projector at any resolution. */
        font-size: max(1rem, min(1.32vw, 2.35vh));
        line-height: 1.42;
      }
      a {
        color: inherit;
        text-decoration: none;
      }
      header {
        display: flex;
        flex-wrap: wrap;
        align-items: center;
        gap: 0.2em 1em;
        padding: 0.45em 2.15em;
        border-bottom: 1px solid var(--lw-line);
        font-size: 0.88em;
      }
      nav {
        display: flex;
        flex: 1;
      }
      nav a {
        padding: 0.25em 0.5em;
        border-radius: 1em;
        color: var(--lw-muted);
        white-space: nowrap;
      }
      nav a:hover,
      nav a[aria-current='page'] {
        background: var(--lw-accent-soft);
        color: var(--lw-accent);
      }
      .calculator {
        color: var(--lw-accent);
      }
      main {
        max-width: 76em;
        margin: auto;
        padding: 0.8em 1.9em 1em;
      }
      h1 {
        margin: 0 0 0.35em;
        font-size: 1.75em;
        line-height: 1.2;
        letter-spacing: -0.015em;
      }
      .number {
        color: var(--lw-accent);
      }
      .welcome {
        max-width: 46em;
        font-size: 1.1em;
      }
      .list h1 {
        margin-top: 1em;
        font-size: 2.2em;
      }
      ol {
        display: grid;
        grid-template-columns: repeat(auto-fill, minmax(min(20em, 100%), 1fr));
        gap: 1.2em;
        margin-top: 1.8em;
        padding: 0;
        list-style: none;
      }
      li a {
        display: block;
        box-sizing: border-box;
        height: 100%;
        padding: 1.1em 1.3em 1.3em;
        border: 1px solid var(--lw-line);
        border-radius: var(--lw-radius);
        background: var(--lw-sunken);
      }
      li a:hover {
        border-color: var(--lw-accent);
      }
      li .number {
        font-size: 1.8em;
      }
      h2 {
        margin: 0 0 0.2em;
        font-size: 1.25em;
      }
      @media (max-width: 60rem) {
        header,
        main {
          padding-inline: 1rem;
        }
        nav {
          order: 1;
          flex-basis: 100%;
          justify-content: space-between;
        }
        nav span {
          display: none;
        }
        .calculator {
          margin-left: auto;
        }
      }
    `,
  ];

  override render() {
    const { links } = this;
    const index = LESSONS.findIndex(({ slug }) => slug === this.lesson);
    const tab = ({ slug, name, title }: (typeof LESSONS)[number], k: number) =>
      html`<a href=${links.lesson(slug)} title=${title} aria-current=${k === index ? 'page' : nothing}><b>${k + 1}</b> <span>${name}</span></a>`;
    return html`<header>
        <a href=${links.lesson()}><b>latticewalk</b> lessons</a>
        <nav aria-label="Lessons">${LESSONS.map(tab)}</nav>
        <a class="calculator" href=${links.calculator}>Calculator</a>
      </header>
      ${index < 0 ? this.renderList() : this.renderLesson(index)}`;
  }

  private renderLesson(index: number) {
    const tag = unsafeStatic(`lw-lesson-${LESSONS[index].slug}`);
    return html`<main>
      <h1><span class="number">${index + 1}</span> ${LESSONS[index].title}</h1>
      ${staticHtml`<${tag}></${tag}>`}
    </main>`;
  }

  private renderList() {
    const card = ({ slug, title, idea }: (typeof LESSONS)[number], k: number) =>
      html`<li><a href=${this.links.lesson(slug)}><b class="number">${k + 1}</b><h2>${title}</h2>${idea}</a></li>`;
    return html`<main class="list">
      <h1>How atoms move through crystals</h1>
      <p class="welcome">
        Most atoms in a crystal can move only when a vacancy comes by. These eight short lessons show what follows from
        that. Each has one idea, something to try and two questions, and every number is computed in your browser as
        you watch.
      </p>
      <ol>${LESSONS.map(card)}</ol>
    </main>`;
  }
}
