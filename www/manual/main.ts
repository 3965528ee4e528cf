/** The manual's one script: its search, and its table of contents on a phone. scripts/build-manual.js writes the pages. */

import { html, nothing, render } from 'lit';
import MiniSearch, { type SearchResult } from 'minisearch';

/** The text under one heading. Its `id` is its address. */
interface Section {
  id: string;
  page: string;
  heading: string;
  text: string;
}

const MOST_RESULTS = 10;
/** The characters of an excerpt before the word that was found, and after its start. */
const [BEFORE, AFTER] = [40, 110];

const input = document.querySelector<HTMLInputElement>('search input')!;
const found = document.querySelector<HTMLElement>('.found')!;
let index: Promise<MiniSearch<Section>> | undefined;

async function loadIndex() {
  const search = new MiniSearch<Section>({
    fields: ['page', 'heading', 'text'],
    storeFields: ['page', 'heading', 'text'],
    searchOptions: { boost: { heading: 3, page: 2 }, prefix: true, fuzzy: 0.15, combineWith: 'AND' },
  });
  search.addAll(await (await fetch('search.json')).json());
  return search;
}

function excerpt({ text, terms }: SearchResult) {
  const whole = text as string;
  const word = terms.find((term) => whole.toLowerCase().includes(term));
  if (!word) return whole.slice(0, AFTER);
  const at = whole.toLowerCase().indexOf(word);
  const end = at + word.length;
  return html`${at > BEFORE ? '…' : ''}${whole.slice(Math.max(0, at - BEFORE), at)}<mark>${whole.slice(at, end)}</mark>${whole.slice(end, at + AFTER)}…`;
}

async function search() {
  const query = input.value.trim();
  if (!query) return close();
  const loaded = await (index ??= loadIndex()).catch(() => (index = undefined));
  if (query !== input.value.trim()) return;
  if (!loaded) return void render(html`<p>The index did not load. Check the connection, and type again.</p>`, found);
  const results = loaded.search(query).slice(0, MOST_RESULTS);
  const row = (one: SearchResult) =>
    html`<a href=${one.id} @click=${close}><b>${one.page}: ${one.heading}</b> <span>${excerpt(one)}</span></a>`;
  render(
    results.length > 0 ? html`<div>${results.map(row)}</div>` : html`<p>Nothing was found for “${query}”.</p>`,
    found,
  );
}

const close = () => void render(nothing, found);

input.addEventListener('input', search);
input.addEventListener('focus', search);
input.addEventListener('keydown', ({ key }) => key === 'Enter' && found.querySelector('a')?.click());
addEventListener('keydown', ({ key }) => key === 'Escape' && close());
addEventListener('pointerdown', ({ target }) => (target as Element).closest('search') || close());

const narrow = matchMedia('(max-width: 60rem)');
const foldContents = () => (document.querySelector<HTMLDetailsElement>('.contents')!.open = !narrow.matches);
narrow.addEventListener('change', foldContents);
foldContents();
