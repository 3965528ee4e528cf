/** Adds the manual to the built site: the README and every page that its table of contents links to, with a search index. */

import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import katexPlugin from '@vscode/markdown-it-katex';
import MarkdownIt from 'markdown-it';
import anchor from 'markdown-it-anchor';
import { bundle, DIST, ROOT } from './bundle.js';

const FOLDER = join(DIST, 'manual');
const KATEX = join(ROOT, 'node_modules/katex/dist');

/** As GitHub names a heading's anchor, so that one link serves both. */
const slugify = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, '')
    .replaceAll(' ', '-');

const markdown = new MarkdownIt({ html: true })
  .use(anchor, { slugify, tabIndex: false })
  .use(katexPlugin.default, { enableFencedBlocks: true, throwOnError: true });
const { escapeHtml } = markdown.utils;
const { fence } = markdown.renderer.rules;
Object.assign(markdown.renderer.rules, {
  // What may scroll sideways must be within reach of the keyboard.
  table_open: (tokens, index) =>
    `<div class="scroll" tabindex="0"><table${markdown.renderer.renderAttrs(tokens[index])}>`,
  table_close: () => '</table></div>',
  fence: (...args) => `<div class="scroll" tabindex="0">${fence(...args)}</div>`,
  // A line must not break at the minus of 1e-8.
  text: (tokens, index) => escapeHtml(tokens[index].content).replace(/[\d.]+e-\d+/g, '<span class="number">$&</span>'),
});

const read = (path) => readFileSync(join(ROOT, path), 'utf8');

/** The rows of the README's table of contents, under the headings that divide it. */
const GROUPS = read('README.md')
  .split('\n## Manual\n')[1]
  .split('\n## ')[0]
  .split(/^\| (?=\w+ \|)/m)
  .slice(1)
  .map((part) => ({
    heading: /^\w+/.exec(part)[0],
    pages: [...part.matchAll(/^\| \[(.*?)\]\((.*?)\)/gm)].map(([, name, path]) => ({ name, path })),
  }));
const PAGES = [{ name: 'Overview', path: 'README.md' }, ...GROUPS.flatMap(({ pages }) => pages)];

const fileOf = (path) => (path === 'README.md' ? 'index.html' : `${basename(path, '.md').toLowerCase()}.html`);

/** Where a link of the page at `from` leads on the site. A file that is no page is copied beside the pages. */
function published(link, from) {
  if (/^(https?:|#)/.test(link)) return link;
  const [, target, fragment] = /^([^#]*)(.*)/.exec(link);
  const path = relative(ROOT, join(ROOT, dirname(from), target));
  if (PAGES.some((page) => page.path === path)) return fileOf(path) + fragment;
  if (path.endsWith('.md') || !existsSync(join(ROOT, path)))
    throw new Error(`${from} links to ${link}, which is not in the manual.`);
  // A host would not show a file such as LICENSE-MIT as text.
  const copy = path.replace(/^docs\//, '') + (/\.(png|svg|json)$/.test(path) ? '' : '.txt');
  cpSync(join(ROOT, path), join(FOLDER, copy));
  return copy;
}

/** What a search looks through and quotes. A formula has no plain form, and so stands as an ellipsis. */
function textOf({ type, info, content, children }) {
  if (type.startsWith('html')) return '';
  if (type.startsWith('math') || info === 'math') return '…';
  return children ? children.map((child) => textOf(child) || ' ').join('') : content;
}

/** On GitHub a link may read as its file's name. On the site it reads as the page's. */
function nameAfterPage(label, link) {
  const page = PAGES.find(({ path }) => fileOf(path) === link.split('#')[0]);
  if (page && label.content.endsWith('.md')) label.content = page.name;
}

/** A cell of this many characters makes its table one of prose. */
const PROSE_LENGTH = 40;

/** A phone shows a table of prose as a list. Marks such a table, and with over two columns gives each cell its heading. */
function markProse(tokens, start) {
  const end = tokens.findIndex(({ type }, index) => index > start && type === 'table_close');
  const table = tokens.slice(start, end);
  const cellsOf = (type) =>
    table.flatMap((cell, index) => (cell.type === type ? [{ cell, text: textOf(table[index + 1]).trim() }] : []));
  const [headings, cells] = ['th_open', 'td_open'].map(cellsOf);
  if (cells.every(({ text }) => text.length < PROSE_LENGTH)) return;
  table[0].attrSet('class', 'prose');
  if (headings.length <= 2) return;
  for (const [index, { cell }] of cells.entries()) cell.attrSet('data-heading', headings[index % headings.length].text);
}

/** A page's HTML, and its text under each heading. */
function convert({ name, path }) {
  const tokens = markdown.parse(read(path), {});
  const sections = [];
  for (const [index, token] of tokens.entries()) {
    for (const [place, child] of (token.children ?? []).entries()) {
      const attribute = { link_open: 'href', image: 'src' }[child.type];
      if (attribute) child.attrSet(attribute, published(child.attrGet(attribute), path));
      if (child.type === 'link_open') nameAfterPage(token.children[place + 1], child.attrGet('href'));
    }
    if (token.type === 'table_open') markProse(tokens, index);
    if (token.type === 'heading_open') {
      const heading = textOf(tokens[index + 1]).trim();
      sections.push({ id: `${fileOf(path)}#${token.attrGet('id')}`, page: name, heading, level: token.tag, text: '' });
    } else if (tokens[index - 1]?.type !== 'heading_open') {
      sections.at(-1).text += ` ${textOf(token)}`;
    }
  }
  return { body: markdown.renderer.render(tokens, markdown.options, {}), sections };
}

function navigation(current, sections) {
  const within = sections
    .filter(({ level }) => level === 'h2')
    .map(({ id, heading }) => `<li><a href="${id}">${escapeHtml(heading)}</a></li>`);
  const item = ({ name, path }) =>
    path === current.path
      ? `<li><a href="${fileOf(path)}" aria-current="page">${escapeHtml(name)}</a>${within.length > 0 ? `<ul>${within.join('')}</ul>` : ''}</li>`
      : `<li><a href="${fileOf(path)}">${escapeHtml(name)}</a></li>`;
  const groups = GROUPS.map(({ heading, pages }) => `<h2>${heading}</h2><ul>${pages.map(item).join('')}</ul>`);
  return `<ul>${item(PAGES[0])}</ul>${groups.join('')}`;
}

const html = (page, { body, sections }) => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${escapeHtml(page.name)} · latticewalk manual</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="manual.css">
${body.includes('class="katex') ? '<link rel="stylesheet" href="katex.css">' : ''}
${body.includes('<lattice-walk') ? '<script src="../latticewalk-widget.js" defer></script>' : ''}
<script src="manual.js" defer></script>
<a class="skip" href="#content">Skip to the text</a>
<header>
<a href="index.html"><b>latticewalk</b> manual</a>
<search><input type="search" aria-label="Search the manual" placeholder="Search"><div class="found" aria-live="polite"></div></search>
<a class="tool" href="../lessons/index.html">Lessons</a>
<a class="tool" href="../index.html">Calculator</a>
</header>
<div class="columns">
<details class="contents" open><summary>Contents</summary><nav aria-label="Contents">${navigation(page, sections)}</nav></details>
<main id="content">${body}</main>
</div>
</html>
`;

mkdirSync(join(FOLDER, 'fonts'), { recursive: true });
const index = PAGES.flatMap((page) => {
  const converted = convert(page);
  writeFileSync(join(FOLDER, fileOf(page.path)), html(page, converted));
  return converted.sections.map(({ id, page, heading, text }) => ({
    id,
    page,
    heading,
    text: text.replace(/\s+/g, ' ').trim(),
  }));
});
writeFileSync(join(FOLDER, 'search.json'), JSON.stringify(index));
writeFileSync(join(FOLDER, 'manual.js'), await bundle('www/manual/main.ts', 'iife'));
writeFileSync(join(FOLDER, 'manual.css'), read('www/shared/tokens.css') + read('www/manual/manual.css'));
cpSync(join(KATEX, 'katex.min.css'), join(FOLDER, 'katex.css'));
// Every browser that the site supports takes the first of the three formats that KaTeX offers.
for (const font of readdirSync(join(KATEX, 'fonts')).filter((name) => name.endsWith('.woff2')))
  cpSync(join(KATEX, 'fonts', font), join(FOLDER, 'fonts', font));
console.log(`wrote the manual's ${PAGES.length} pages`);
